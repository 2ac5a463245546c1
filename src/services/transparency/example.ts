import { writeText } from '../../documents/model.js';
import type { Fields } from '../../documents/model.js';
import { InputError } from '../../input/input-error.js';
import { DOWN, NORDIC_DOMAIN, TSO, UP } from '../../codes/codes.js';
import type { Code } from '../../codes/codes.js';
import { exampleSenders } from '../../exchange/example-senders.js';
import type { Example } from '../../exchange/service.js';
import { TRANSPARENCY_PATH } from './index.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { dayAt, daySpan } from '../../time/cet.js';
import { QUARTERS_PER_HOUR, quarterAt, startOf } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { codeIn } from '../../market/code-in.js';
import { BALANCING, RESERVE_BID } from './formats.js';
import * as at from './names.js';
import { newAcknowledgementId } from './submit.js';

interface Setting {
  zone: Code;
  /** The two sides of a border of the zone. */
  border: Fields;
  /** The last that have ended. */
  quarter: Span;
  hour: Span;
  day: Span;
}

interface Content {
  type: string;
  process: string;
  span: Span;
  series: Fields[];
}

const MEGAWATT = { [at.QUANTITY_UNIT]: 'MAW' };
const EURO = { [at.CURRENCY]: 'EUR' };

/** Positions count from 1, unless a point has its own. */
const period = (timeInterval: Span, resolution: string, points: Fields[]): Fields => ({
  Period: [{ timeInterval, resolution, Point: points.map((it, i) => ({ position: String(i + 1), ...it })) }],
});

const balancing = (businessType: string, curveType: string, ...more: Fields[]): Fields =>
  more.reduce((all, it) => ({ ...all, ...it }), { businessType, curveType, ...MEGAWATT });

function bid({ zone, quarter }: Setting, direction: string, quantity: string, price: string): Fields {
  return {
    'auction.mRID': 'mFRR-energy',
    businessType: 'B74',
    [at.ACQUIRING]: zone,
    [at.CONNECTING]: zone,
    ...MEGAWATT,
    ...EURO,
    [at.PRICE_UNIT]: 'MWH',
    divisible: 'A01',
    status: [{ value: 'A06' }],
    [at.DIRECTION]: direction,
    [at.STANDARD]: 'A07',
    [at.VALIDITY]: quarter,
    ...period(quarter, 'PT15M', [{ [at.BID_QUANTITY]: quantity, [at.ENERGY_PRICE]: price }]),
  };
}

function crossZonal({ border, day }: Setting, points: Record<string, Fields>): Content {
  const series = Object.entries(points).map(([businessType, point]) =>
    balancing(businessType, 'A01', border, EURO, { [at.AGREEMENT]: 'A01' }, period(day, 'P1D', [point])),
  );
  return { type: 'A38', process: 'A51', span: day, series };
}

const ALLOCATED = { C19: { quantity: '80' }, A47: { [at.PROCUREMENT_PRICE]: '4.2' } };

const CONTENTS: Record<string, (setting: Setting) => Content> = {
  'GLEB-A': ({ quarter }) => {
    const points = [
      { quantity: '42.5' },
      { position: '6', quantity: '18' },
      { position: '11', quantity: '3.25' },
    ];
    const series = [balancing('B33', 'A03', { [at.DIRECTION]: UP }, period(quarter, 'PT1M', points))];
    return { type: 'A86', process: 'A16', span: quarter, series };
  },
  'GLEB-B': (setting) => {
    const unavailable = { status: [{ value: 'A11' }], Reason: [{ code: 'B55' }] };
    const series = [bid(setting, UP, '25', '87.5'), { ...bid(setting, DOWN, '10', '12.25'), ...unavailable }];
    return { type: 'A37', process: 'A47', span: setting.quarter, series };
  },
  'GLEB-E': ({ hour }) => {
    const points = ['310', '325', '340', '315'].map((quantity) => ({ quantity, [at.UNAVAILABLE]: '20' }));
    const fields = { [at.DIRECTION]: UP, [at.STANDARD]: 'A01' };
    return {
      type: 'A24',
      process: 'A47',
      span: hour,
      series: [balancing('A14', 'A01', fields, period(hour, 'PT15M', points))],
    };
  },
  'GLEB-F': ({ day }) => {
    const points = [
      { quantity: '30', [at.PROCUREMENT_PRICE]: '9.8' },
      { position: '7', quantity: '45', [at.PROCUREMENT_PRICE]: '14.1' },
    ];
    const fields = {
      [at.AGREEMENT]: 'A01',
      [at.STANDARD]: 'A01',
      [at.DIRECTION]: UP,
      [at.PRICE_UNIT]: 'MAW',
    };
    return {
      type: 'A15',
      process: 'A51',
      span: day,
      series: [balancing('B95', 'A03', fields, EURO, period(day, 'PT60M', points))],
    };
  },
  'GLEB-H': (setting) => crossZonal(setting, ALLOCATED),
  'GLEB-I': (setting) =>
    crossZonal(setting, { ...ALLOCATED, B96: { quantity: '65' }, B98: { [at.PROCUREMENT_PRICE]: '5400' } }),
};

function settingOf({ market, clock }: Sandbox, tso: string): Setting | undefined {
  const zone = market.all('mbas').find((it) => it.tso.id === tso && it.codingScheme === 'A01');
  if (!zone) return undefined;
  const [neighbour] = market
    .within('borders', zone)
    .flatMap(({ mba, neighbour }) => (mba === zone ? neighbour : mba) ?? [])
    .filter(({ codingScheme }) => codingScheme === 'A01');
  const now = quarterAt(clock.now());
  const hour = now - (now % QUARTERS_PER_HOUR);
  return {
    zone,
    border: { [at.ACQUIRING]: neighbour ? zone : NORDIC_DOMAIN, [at.CONNECTING]: neighbour ?? NORDIC_DOMAIN },
    quarter: { from: now - 1, to: now },
    hour: { from: hour - QUARTERS_PER_HOUR, to: hour },
    day: daySpan(dayAt(clock.now()) - 1),
  };
}

/** A first revision with a fresh id, from the first TSO that has a zone. */
export function transparencyExample(sandbox: Sandbox, code: string, user?: string): Example {
  for (const { party, credentials } of exampleSenders(sandbox.market, { code, roles: [TSO] }, user)) {
    const [sender, setting] = [codeIn(party, 'A01'), settingOf(sandbox, party.id)];
    if (!sender || !setting) continue;
    const { type, process, span, series } = CONTENTS[code](setting);
    const format = code === 'GLEB-B' ? RESERVE_BID : BALANCING;
    const created = new Date(sandbox.clock.now());
    const header = {
      ...format.header({
        id: newAcknowledgementId(),
        created,
        sender,
        senderRole: TSO,
        receiver: at.PLATFORM,
        receiverRole: at.AGGREGATOR,
      }),
      type,
      [at.PROCESS]: process,
      [format.area]: setting.zone,
      [format.interval]: span,
      [at.SUBJECT]: sender,
      [at.SUBJECT_ROLE]: 'A27',
      // Capacity is allocated the morning before.
      [at.DECISION]: ['A15', 'A38'].includes(type)
        ? new Date(startOf(span.from - 15 * QUARTERS_PER_HOUR))
        : undefined,
    };
    const numbered = series.map((fields, index) => ({ fields: { mRID: `series-${index + 1}`, ...fields } }));
    const document = `${writeText(format, { header, series: numbered })}\n`;
    const contentType = 'application/xml; charset=utf-8';
    return { envelope: document, document, contentType, path: TRANSPARENCY_PATH, user: credentials.username };
  }
  throw new InputError({
    field: 'user',
    message: `${code} needs a TSO with a login, an EIC and an MBA that has one`,
  });
}
