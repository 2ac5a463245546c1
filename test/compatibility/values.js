import { createHash } from 'node:crypto';
import { FLOWS, PARTY_BY_ROLE } from '../infs/support/ask.js';
import { drain } from '../neighbours/elhub-client.js';
import { YESTERDAY, start } from '../support/mock.js';
import { read } from '../support/readings.js';

// Before single balance, the spring change in hourly ISPs, and the autumn change in quarters.
const DAYS = [
  '2021-06-01T22:00Z/2021-06-02T22:00Z',
  '2023-03-25T23:00Z/2023-03-26T22:00Z',
  '2025-10-25T22:00Z/2025-10-26T23:00Z',
];

/** For `realism`. Yesterday is still being revised at the mock's time. */
const RECENT = [DAYS[2], YESTERDAY];

/** The count and the sum show how far off a change is. The hash also sees values that swap places. */
function fingerprint(lists) {
  const numbers = lists.flat(Infinity).filter((value) => typeof value === 'number');
  const hash = createHash('sha256').update(lists.map(String).sort().join('\n')).digest('hex');
  return `${numbers.length} values, sum ${numbers.reduce((sum, value) => sum + value, 0)}, ${hash.slice(0, 16)}`;
}

/** A fingerprint of each flow's values, by request. Neither the order of series nor their ids count. */
export async function generatedValues(t, seed, scenario) {
  const mock = await start(t, { seed, scenario });
  const values = {};
  for (const [flow, { roles, variants, resolutions }] of Object.entries(FLOWS)) {
    if (resolutions.length === 0) continue;
    for (const TimeInterval of scenario ? [DAYS[0], ...RECENT] : DAYS) {
      const series = [];
      for (const party of roles.map((role) => PARTY_BY_ROLE[role])) {
        for (const variant of variants) {
          const TimeResolution = RECENT.includes(TimeInterval) ? resolutions[0] : 'PT1H';
          series.push(...(await read(mock, party, flow, { ...variant, TimeInterval, TimeResolution })));
        }
      }
      if (series.length > 0)
        values[`${flow} ${TimeInterval}`] = fingerprint(
          series.map(({ points }) => points.map(Object.values)),
        );
    }
  }
  const documents = (await drain(mock)).flatMap((dataSet) => dataSet.documents);
  const digits = (text) => Number(text.replace('.', ''));
  values.Elhub = fingerprint(
    documents.flatMap(({ series }) =>
      series.map(({ Observation }) =>
        Observation.map((it) => [it.BalanceVolume, it.BalanceAmount].map(digits)),
      ),
    ),
  );
  return values;
}
