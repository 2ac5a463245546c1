// Rules of single flows, each of which the table in flows.test.js passes by.
import t from 'tap';
import { upload } from '../support/client.js';
import { acri, crei, deri, epfi, prpi, pxfi, pxti, repi, spci, spti } from '../support/inbound-documents.js';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';
import { biti, mbas, mergedReci, mgxi, parties, repeat } from '../support/reports.js';

const hour = { interval: '2025-11-09T12:00Z/2025-11-09T13:00Z', values: [1, 2, 3, 4] };
const negative = { ...hour, values: [1, 2, -3, 4] };
const mock = await start(t, { gates: false });

async function rejects(t, box, cases) {
  for (const [user, document, reason, explanation] of cases)
    matches(
      t,
      await upload(box, user, document),
      { reasons: ['A02', reason], explanation },
      String(explanation),
    );
}

async function sandboxOf(t, now, scenario) {
  const box = await mock.sandbox({ clock: { now, frozen: true }, ...scenario });
  t.teardown(() => box.close());
  return box;
}

t.test('a code must be one that its flow has', (t) =>
  rejects(t, mock, [
    [
      'nemo',
      pxti({ ...hour, series: { BusinessType: 'A06' } }),
      'A62',
      /BusinessType is "A06". It must be A08/,
    ],
    ['nemo', pxti({ ...hour, process: 'Z15' }), 'A62', /BusinessType is "A08". It must be A06/],
    ['nemo', pxfi({ ...hour, series: { BusinessType: 'B67' } }), 'A62', /It must be A66/],
    ['tso-fi', prpi({ ...hour, process: 'A01' }), 'A79', /ProcessType is "A01". It must be A17/],
    ['tso-fi', prpi({ ...hour, series: { BusinessType: 'A04' } }), 'A62', /It must be A01/],
    ['tso-fi', acri({ ...hour, process: 'A28' }), 'A79', /ProcessType is "A28". It must be A30/],
    ['tso-fi', acri(hour).replace('"Z31"', '"Z30"'), 'A62', /Z30/],
    ['tso-fi', crei({ ...hour, series: { Direction: 'A03' } }), '999', /Direction is "A03"/],
    ['tso-fi', crei({ ...hour, series: { Currency: 'SEK' } }), '999', /Currency is "SEK"/],
    ['nemo', spti({ ...hour, series: { MeasureUnitPrice: 'KWH' } }), 'A42', /MeasureUnitPrice is "KWH"/],
    ['tso-fi', repi({ ...hour, series: { BusinessType: 'A62' } }), 'A62', /BusinessType is "A62"/],
  ]),
);

t.test('what has a direction of its own is never negative', (t) =>
  rejects(t, mock, [
    ['nemo', pxfi(negative), 'A42', /position 3.*negative/],
    ['tso-no', epfi(negative), 'A42', /position 3.*negative/],
    ['tso-fi', acri(negative), 'A42', /position 3.*negative/],
    ['bsp1', deri(negative), 'A42', /position 3.*negative/],
  ]),
);

t.test('the areas and parties of a series belong together', (t) =>
  rejects(t, mock, [
    ['tso-fi', prpi({ ...hour, series: { ConnectingArea: mbas.SE1 } }), 'A23', /regulation object lies in/],
    ['tso-fi', acri({ ...hour, series: { AcquiringArea: mbas.SE1 } }), 'A23', /regulation object lies in/],
    ['dso1', mgxi({ ...hour, own: 'fi-south' }), 'A23', /must be the In or the Out area/],
    [
      'dso1',
      mergedReci(hour).replace(
        /<rsm:BalanceSupplier/,
        `<rsm:BalanceResponsibleInvolvedEnergyParty><rsm:Identification schemeAgencyIdentifier="9">${parties.brp2.code}</rsm:Identification></rsm:BalanceResponsibleInvolvedEnergyParty>$&`,
      ),
      'A22',
      /is not the BRP of this series/,
    ],
  ]),
);

t.test('a curve covers 32 days at most', async (t) => {
  const curve = (end) =>
    spci({ interval: `2025-11-01T00:00Z/${end}`, values: [5], series: { curveType: 'A03' } });
  t.strictSame((await upload(mock, 'selecting-service', curve('2025-12-03T00:00Z'))).reasons, ['A01']);
  await rejects(t, mock, [['selecting-service', curve('2025-12-03T00:15Z'), 'A04', /at most 32 days/]]);
});

t.test('capacity is reported apart on each side of the BSP go-live', (t) => {
  const across = crei({ interval: '2022-10-09T21:00Z/2022-10-09T23:00Z', values: [1, 1] }).replace(
    'PT15M',
    'PT1H',
  );
  return rejects(t, mock, [['tso-fi', across, 'A04', /spans the BSP go-live/]]);
});

t.test('the process A59 is taken from February 2024', async (t) => {
  const box = await sandboxOf(t, '2024-01-31T22:59:59Z');
  const trade = () => biti({ interval: '2024-02-02T10:00Z/2024-02-02T11:00Z', values: repeat(4, 1) });
  await rejects(t, box, [['brp1', trade(), 'A79', /from February 2024/]]);
  await box.clock.advance('1s');
  t.strictSame((await upload(box, 'brp1', trade())).reasons, ['A01']);
});

t.test('the sender has its role for all of the period', async (t) => {
  const market = { parties: { nemo: { roles: [{ role: 'A11', to: '2025-11-09' }] } } };
  const box = await sandboxOf(t, '2025-11-10T09:00:00Z', { market });
  const prices = (interval) => spti({ interval, values: [1, 2] });
  t.strictSame((await upload(box, 'nemo', prices('2025-11-08T22:30Z/2025-11-08T23:00Z'))).reasons, ['A01']);
  await rejects(t, box, [
    [
      'nemo',
      prices('2025-11-08T22:45Z/2025-11-08T23:15Z'),
      'A78',
      /does not hold the role A11.* at 2025-11-08T23:00Z/,
    ],
  ]);
});

t.test('a document whose header fits several flows is given to none', async (t) => {
  matches(t, await upload(mock, 'brp1', biti({ header: { ProcessType: undefined } })), {
    resultCode: 'NOT_VALID_DATA_FLOW',
    explanation: /ProcessType/,
  });
  t.equal((await mock.journal({ limit: 1 })).entries[0].dataFlow, undefined);
});
