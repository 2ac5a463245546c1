import {
  writeInterchange,
  ESETT_EDIEL_ID,
  UTILTS,
  edielTime,
  swedish,
  timeSegments,
} from '../../../documents/edifact/write.js';
import type { SegmentToWrite } from '../../../documents/edifact/syntax.js';
import { InputError } from '../../../input/input-error.js';
import { ACTIVE_ENERGY, DSO } from '../../../codes/codes.js';
import type { Mga, Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { exampleSenders } from '../../../exchange/example-senders.js';
import type { Example } from '../../../exchange/service.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { Day } from '../../../time/cet.js';
import { contains, covers, lengthOf, quarterAt, startOf } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import { SWEDISH_NORMAL, firstOfMonth } from '../../../time/zones.js';
import { staysOpen } from '../checks/closed-gate.js';
import { newDocumentId } from '../outbound/send.js';
import { UTILTS_FLOWS } from './flows.js';
import type { UtiltsFlow } from './flows.js';
import { edielIdOf, interchangeIdOf, isSwedish } from './parties.js';

/** The time series product of a load profile: each code, and the list that it is from. */
const LOAD_PROFILE = Object.entries({ PC: 'Z04', PT: 'Z51', OT: 'Z02', LOD: 'Z55', BAP: 'Z04' }).map(
  ([list, code]) => [code, list, 'SVK', '260'],
);

/** Yesterday for the profile. For loadshares, the first month from the last one on that is still open. */
function periodOf({ isLoadshare, gate }: UtiltsFlow, now: number): Span {
  const today = SWEDISH_NORMAL.dayOf(quarterAt(now));
  const between = (first: Day, end: Day): Span => ({
    from: SWEDISH_NORMAL.dayStart(first),
    to: SWEDISH_NORMAL.dayStart(end),
  });
  if (!isLoadshare) return between(today - 1, today);
  for (let months = -1; ; months++) {
    const month = between(firstOfMonth(today, months), firstOfMonth(today, months + 1));
    if (staysOpen(gate, month, now)) return month;
  }
}

/** The Ediel ids of the BRPs that answer for consumption in an MGA. */
function brpsOf(market: Market, mga: Mga, span: Span): string[] {
  const steps = market.within('rbrs', mga).flatMap(({ consumption }) => consumption);
  return [...new Set(steps.flatMap((step) => (contains(step, span) && edielIdOf(step.value)) || []))];
}

/** Each transaction, from LOC on. */
function transactionsOf({ market, clock }: Sandbox, flow: UtiltsFlow, dso: Party): SegmentToWrite[][] {
  const span = periodOf(flow, clock.now());
  const { isLoadshare, qualifier, reason } = flow;
  const mgas = market
    .within('mgas', dso)
    .filter(
      (mga) =>
        mga.codingScheme === 'NSE' &&
        covers(mga.validity, span) &&
        spansOf(mga.dso, dso).some((it) => contains(it, span)),
    );
  const subjects = isLoadshare
    ? mgas.flatMap((mga) => brpsOf(market, mga, span).map((brp) => ({ mga, brp })))
    : mgas.slice(0, 1).map((mga) => ({ mga, brp: undefined }));
  const quantities = (index: number): number[] =>
    isLoadshare
      ? [840_000 + 125_000 * index]
      : Array.from({ length: lengthOf(span) }, (_, quarter) =>
          Math.round(1500 - 400 * Math.cos((2 * Math.PI * (quarter - 12)) / 96)),
        );
  return subjects.slice(0, 5).map(({ mga, brp }, index) => [
    ['LOC', '239', swedish(mga.code)],
    ...(brp ? [['NAD', 'DDK', swedish(brp)] satisfies SegmentToWrite] : []),
    ['LIN', '', '', [ACTIVE_ENERGY, '', '', '9']],
    ...(isLoadshare ? [] : [['PIA', '1', ...LOAD_PROFILE] satisfies SegmentToWrite]),
    ['DTM', ['324', edielTime(startOf(span.from)) + edielTime(startOf(span.to)), '719']],
    ['DTM', isLoadshare ? ['354', '1', '802'] : ['354', '15', '806']],
    ['DTM', ['368', edielTime(clock.now()), '203']],
    ...(reason ? [['STS', '7', '', swedish(reason)] satisfies SegmentToWrite] : []),
    ['MEA', 'AAZ', '', 'KWH'],
    ['CCI', '', '', ['E02', '', '260']],
    ['CAV', [isLoadshare ? 'E01' : 'E02', '', '260']],
    ...quantities(index).flatMap((quantity, position): SegmentToWrite[] => [
      ['SEQ', '', String(position + 1)],
      ['QTY', [qualifier, String(quantity)]],
    ]),
  ]);
}

/** An interchange with a fresh id, from the first Swedish DSO that has something to report. Nothing if `code` is no UTILTS flow. */
export function edifactExample(sandbox: Sandbox, code: string, user?: string): Example | undefined {
  const flow = UTILTS_FLOWS.find((it) => it.code === code);
  if (!flow) return undefined;
  const now = sandbox.clock.now();
  for (const { party, credentials } of exampleSenders(sandbox.market, { code, roles: [DSO] }, user)) {
    const edielId = edielIdOf(party);
    const transactions = edielId && isSwedish(party) ? transactionsOf(sandbox, flow, party) : [];
    if (!edielId || transactions.length === 0) continue;
    const id = newDocumentId();
    const envelope = {
      sender: [interchangeIdOf(party) ?? edielId, 'ZZ'],
      recipient: [ESETT_EDIEL_ID, 'ZZ'],
      now,
      reference: id.slice(0, 14),
      application: `23-DDX-${flow.documentName}-S`,
      acknowledge: true,
    };
    const body: SegmentToWrite[] = [
      ['BGM', [flow.documentName, '', '260'], id, '9', 'AB'],
      ...timeSegments(now),
      ['MKS', '23', [code === 'PLSI' ? 'E04' : 'E02', '', '260']],
      ['NAD', 'MS', swedish(edielId)],
      ['NAD', 'MR', swedish(ESETT_EDIEL_ID)],
      ['NAD', 'DDX'],
      ...transactions.flatMap((segments, index): SegmentToWrite[] => [
        ['IDE', '24', `series-${index + 1}`],
        ...segments,
      ]),
    ];
    const document = writeInterchange(envelope, UTILTS, body, '\n');
    // It goes by mail, so it has neither a SOAP envelope nor a path.
    return {
      envelope: document,
      document,
      contentType: 'application/edifact',
      path: '',
      user: credentials.username,
    };
  }
  throw new InputError({
    field: 'user',
    message: `${code} is for a Swedish DSO that has an NSE code and an MGA with one, and ${user ?? 'the market'} has no such party`,
  });
}
