// Inputs that say the same thing in any order. Each takes `slots`, a list of whole numbers that stand for its
// periods, points or series, and gives what to send and how to read the result.
import fc from 'fast-check';
import { interchange, message, profile } from '../channels/interchange.js';
import { lastEntry, mailOf } from '../channels/support.js';
import { documentOf, seriesOf as tableSeries, submit } from '../neighbours/transparency-client.js';
import { getData, upload } from './client.js';
import { btri, coni, mgri } from './inbound-documents.js';
import { control } from './mock.js';
import { biti, mbas, period } from './reports.js';
import { minute, seriesOf } from './series.js';

const FIRST = Date.parse('2025-12-01T00:00Z');
const QUARTER_MS = 900_000;
const HOUR_MS = 3_600_000;

const rising = (count, step = 1) => Array.from({ length: count }, (_, index) => index * step);
const shuffled = (slots) => {
  const keys = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: slots.length });
  return slots
    .map((slot, index) => [keys[index], slot])
    .sort(([a], [b]) => a - b)
    .map(([, slot]) => slot);
};

export const ORDERS = {
  rising,
  falling: (count) => rising(count).reverse(),
  shuffled: (count) => shuffled(rising(count)),
  gapped: (count) => rising(count, 2),
  'gapped, shuffled': (count) => shuffled(rising(count, 2)),
};

const spanOf = (slot, step = QUARTER_MS, count = 1) =>
  `${minute(FIRST + slot * step)}/${minute(FIRST + (slot + count) * step)}`;
const wholeOf = (slots, step) => spanOf(0, step, slots.reduce((a, b) => Math.max(a, b)) + 1);
/** Each slot has a value of its own, so that one in the wrong place shows. */
export const valueOf = (slot) => 1 + (slot % 997);

const accepted = (user, document) => async (mock) =>
  (await upload(mock, user, document)).explanation ?? 'accepted';

/** The slots and the values of brp1's and brp2's trade. */
const tradeIn = (slots) => async (mock) => {
  const attributes = {
    DataFlow: 'BIT',
    TimeInterval: wholeOf(slots),
    TimeResolution: 'PT15M',
    AgreementID: '1',
    MBA: mbas.FI,
  };
  const [{ points }] = seriesOf((await getData(mock, 'brp1', attributes)).document);
  return points.map(({ time, Qty }) => [(Date.parse(time) - FIRST) / QUARTER_MS, Qty / 1e6]);
};

const trade = (slots, series) => ({
  send: accepted('brp1', biti({ interval: wholeOf(slots), series })),
  read: tradeIn(slots),
});
const periodOf = (slot) => period(spanOf(slot), [valueOf(slot)]);

/** One document with the details of many. */
function structure(user, name, slots, documentOf) {
  const pattern = new RegExp(`<${name}>[^]*</${name}>`);
  const details = slots.map((slot) => {
    const [start, end] = spanOf(slot, HOUR_MS).replaceAll('Z', ':00Z').split('/');
    return pattern
      .exec(documentOf({ start }, slot))[0]
      .replace(/<ValidityStart[^>]*>/, `$&<ValidityEnd v="${end}"/>`);
  });
  return {
    send: accepted(
      user,
      documentOf({ start: 'none' }, 0).replace(pattern, () => details.join('\n')),
    ),
  };
}

const submitted = (document) => async (mock) => {
  const { verdict, text } = await submit(mock, document);
  return verdict === 'A01' ? 'accepted' : text;
};

const edielTime = (slot) =>
  new Date(FIRST + (slot + 1) * HOUR_MS).toISOString().replace(/\D/g, '').slice(0, 12);

/** `count` is the size for the benchmark. `send` resolves with 'accepted', or with why not. */
export const INPUTS = {
  'Periods of a trade': {
    count: 30_000,
    of: (slots) => trade(slots, [{ periods: slots.map(periodOf).join('\n') }]),
  },
  'Series of a trade': {
    count: 15_000,
    of: (slots) =>
      trade(
        slots,
        slots.map((slot) => ({ periods: periodOf(slot) })),
      ),
  },
  'Points of a trade': {
    count: 30_000,
    cannotHaveGaps: true,
    of: (slots) =>
      trade(slots, [
        {
          periods: period(
            wholeOf(slots),
            slots.map((slot) => ({ Pos: slot + 1, Qty: valueOf(slot) })),
          ),
        },
      ]),
  },
  'EDIFACT transactions': {
    count: 10_000,
    of(slots) {
      const body = slots.flatMap((slot) =>
        profile({
          id: `T${slot}`,
          period: edielTime(slot) + edielTime(slot + 1),
          quantities: [valueOf(slot)],
        }),
      );
      const mail = mailOf([{ content: interchange([message(body)]), type: 'application/EDIFACT' }]);
      return {
        async send(mock, smtp) {
          await smtp.send(mail);
          return (await lastEntry(mock)).explanation ?? 'accepted';
        },
        read: async (mock) =>
          (await control(mock, 'GET', '/edifact/series')).body
            .flatMap(({ values }) =>
              values.map(({ start, kwh }) => [(Date.parse(start) - FIRST) / HOUR_MS, kwh]),
            )
            .sort(([a], [b]) => a - b),
      };
    },
  },
  'Periods for the transparency platform': {
    count: 15_000,
    of(slots) {
      const Period = slots.map((slot) => ({
        timeInterval: spanOf(slot),
        resolution: 'PT15M',
        Point: { position: 1, quantity: valueOf(slot) },
      }));
      return {
        send: submitted(
          documentOf('E', {
            header: { 'period.timeInterval': wholeOf(slots) },
            all: [tableSeries('E', 's1', { series: { Period } })],
          }),
        ),
      };
    },
  },
  "A scenario's data": {
    count: 1000,
    of(slots) {
      const data = slots.map((slot) => ({
        dataFlow: 'BIT',
        filter: { AgreementID: '1', MBA: 'FI' },
        period: spanOf(slot),
        value: valueOf(slot),
      }));
      return { send: (mock) => mock.use({ data }).then(() => 'accepted'), read: tradeIn(slots) };
    },
  },
  'Periods of consumption structure': {
    count: 990,
    of: (slots) => structure('dso1', 'PartyDetails', slots, coni),
  },
  'Periods of an imbalance retailer': {
    count: 490,
    of: (slots) => structure('dso1', 'PartyDetails', slots, mgri),
  },
  'New bilateral trades': {
    count: 3000,
    of: (slots) =>
      structure('brp1', 'TradeDetails', slots, (validity, slot) =>
        btri({ ...validity, buyer: 're1', seller: 're3' }).replace(
          '</TradeDetails>',
          `<AgreementIdentification v="${5000 + slot}"/>$&`,
        ),
      ),
  },
};
