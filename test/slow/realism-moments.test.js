// What a scenario scripts with visibleFrom and visibleUntil, in all that is pushed during one jump of the clock.
import t from 'tap';
import { days } from '../infs/support/time.js';
import { parse, upload } from '../support/client.js';
import { NOW, start } from '../support/mock.js';
import { MWH, column, net } from '../support/readings.js';
import { sandboxWith, versions } from '../support/realism.js';
import { biti, mbas, mgxi, repeat } from '../support/reports.js';
import { seriesOf } from '../support/series.js';

const mock = await start(t);
const inMwh = (values) => values.map((wh) => wh / MWH);
const pushed = async (box, party, dataFlow) =>
  (await box.mailbox(party, { dataFlow })).map(({ content }) => parse(content));

t.test("each ISP's final confirmation has the value of its own gate", async (t) => {
  const period = '2025-11-11T10:00Z/2025-11-11T11:00Z';
  // In Finland the gate is the start of the ISP, so this is in force at the second and the third.
  const scripted = { visibleFrom: '2025-11-11T10:10:00Z', visibleUntil: '2025-11-11T10:40:00Z' };
  const data = [{ dataFlow: 'BIT', filter: { MBA: 'FI', AgreementID: '1' }, period, value: 3, ...scripted }];
  const box = await sandboxWith(mock, 'all', NOW, { data });
  await upload(box, 'brp1', biti({ interval: period, values: repeat(4, 10) }));
  await box.clock.set('2025-11-11T12:00:00Z');
  const points = seriesOf((await pushed(box, 'brp1', 'BICO')).at(-1))
    .filter(({ BusinessType }) => BusinessType !== 'Z64')
    .flatMap((it) => it.points)
    .sort((a, b) => a.time.localeCompare(b.time));
  t.strictSame(inMwh(column({ points }, 'Qty')), [10, 3, 3, 10]);
});

t.test("an exchange's final confirmation does not have a value that comes after its gate", async (t) => {
  const data = [{ dataFlow: 'MGX', period: '2025-11-09', value: 1, visibleFrom: '2025-11-22T11:00:01Z' }];
  const box = await sandboxWith(mock, ['revisions'], NOW, { data });
  await upload(box, 'dso1', mgxi());
  await box.clock.set('2025-11-22T12:00:00Z');
  const all = await pushed(box, 'dso1', 'MGCO');
  t.strictSame(
    all.map((document) => inMwh(column(seriesOf(document)[0], 'EnergyQuantity'))),
    [repeat(96, 3), repeat(96, 3)],
  );
});

t.test('a scripted correction shows in the results that fall due after it, and as a version', async (t) => {
  const entry = { dataFlow: 'IM', filter: { BRP: 'brp1', MBA: 'FI' }, period: '2025-11-09/2025-11-12' };
  const data = [
    { ...entry, value: 1 },
    { ...entry, value: 2, visibleFrom: '2025-11-12T08:30:07Z', visibleUntil: '2025-11-12T09:20:00Z' },
  ];
  const box = await sandboxWith(mock, [], NOW, { data });
  await box.clock.set('2025-11-13T09:00:00Z');
  const result = (await pushed(box, 'brp1', 'SERO')).find(({ DocumentStatus }) => DocumentStatus.v === 'A01');
  const finland = seriesOf(result).find(({ Area }) => Area === mbas.FI.code);
  t.strictSame(finland.periods, [days('2025-11-09', 3)]);
  t.strictSame(inMwh(net(finland)), [...repeat(96, 1), ...repeat(96, 2), ...repeat(96, 1)]);

  const view = await versions(box, 'IM', 'imbalance/brp1/FI/single', '2025-11-09');
  t.strictSame(
    view.versions.map(({ time, total, changed }) => [time, total, changed]),
    [
      [undefined, 96, 0],
      ['2025-11-12T08:30:07Z', 192, 96],
      ['2025-11-12T09:20:00Z', 96, 96],
    ],
  );
});
