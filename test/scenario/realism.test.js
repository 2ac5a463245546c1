import t from 'tap';
import { ask, read } from '../infs/support/ask.js';
import { days } from '../infs/support/time.js';
import { upload } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, control, start } from '../support/mock.js';
import { MWH, column } from '../support/readings.js';
import { sandboxWith, skipTo, versions } from '../support/realism.js';
import { mbas, mgas, reci, repeat } from '../support/reports.js';

const mock = await start(t);
const DAY = '2025-11-09';
const FI = { MBA: mbas.FI };
const inQuarters = (changes) => ({ TimeInterval: days(DAY), TimeResolution: 'PT15M', ...changes });
const TWO_CONSUMERS = inQuarters({ MGA: mgas['fi-west'] });

t.test('with publication, each kind of data appears at its time, and the client is told when', async (t) => {
  const box = await sandboxWith(mock, ['publication'], NOW);
  // In November, CET is UTC+1.
  for (const [flow, changes, time] of [
    ['REP', { BusinessType: 'A06', MBA: mbas.NO2 }, '2025-11-08T10:15Z'],
    ['REP', FI, '2025-11-08T11:45Z'],
    ['PXT', { ProcessType: 'A01' }, '2025-11-08T11:45Z'],
    ['BIT', FI, '2025-11-08T13:00Z'],
    ['REP', { BusinessType: 'A69', ContractType: 'A15', ...FI }, '2025-11-08T21:30Z'],
    ['REP', { BusinessType: 'A69', ContractType: 'A16', ...FI }, '2025-11-09T09:30Z'],
    ['PRP', {}, '2025-11-10T07:00Z'],
    ['IM', FI, '2025-11-11T09:00Z'],
  ]) {
    await skipTo(box, ['publication'], Date.parse(time) - 1000);
    matches(t, await ask(box, 'brp1', flow, changes), {
      fault: 'NoDataFound',
      explanation: new RegExp(`^Not published yet: .* They come at ${time}\\.`),
    });
    await box.clock.advance('1s');
    t.equal((await ask(box, 'brp1', flow, changes)).status, 200, `${flow} at ${time}`);
  }
});

t.test('imbalance prices come hour by hour, and a partial answer says when the rest comes', async (t) => {
  const box = await sandboxWith(mock, ['publication'], '2025-11-09T09:59Z');
  const changes = { BusinessType: 'Z74', ...FI };
  t.strictSame((await read(box, 'brp1', 'REP', changes))[0].periods, ['2025-11-08T23:00Z/2025-11-09T08:00Z']);
  matches(
    t,
    (await ask(box, 'brp1', 'REP', changes)).findings,
    containing(
      'values of FI-Z74 in 2025-11-09T08:00Z/2025-11-09T23:00Z. They come between 2025-11-09T10:00Z and 2025-11-10T00:00Z.',
    ),
  );
  t.ok((await box.verify()).passed, "it is no fault of the client's");
});

t.test('intraday volumes that still grow, and Open Data, are explained too', async (t) => {
  const box = await sandboxWith(mock, ['publication'], '2025-11-09T08:00Z');
  matches(
    t,
    (await ask(box, 'brp1', 'PXT', { ProcessType: 'A02' })).findings,
    containing('in 2025-11-09T11:00Z/2025-11-09T23:00Z. They are complete at 2025-11-09T09:30Z.'),
  );
  const period = `start=2025-11-08T23:00:00.000Z&end=2025-11-09T23:00:00.000Z&mba=${mbas.FI.code}`;
  const imbalances = await fetch(`${box.openDataUrl}/EXP13/ImbalancePowerVolume?${period}`);
  t.equal(imbalances.status, 204);
  t.match(imbalances.headers.get('x-mock-explanation'), /They come at 2025-11-11T09:00Z/);
  const prices = await fetch(`${box.openDataUrl}/EXP14/Prices?${period}`);
  t.ok((await prices.json()).length > 0);
  t.match(prices.headers.get('x-mock-findings'), /They come between 2025-11-09T09:00Z and 2025-11-10T00:00Z/);
});

t.test('with revisions, metering is temporary at first, and ends as it is without them', async (t) => {
  const box = await sandboxWith(mock, ['revisions'], NOW);
  const points = async (where) => (await read(where, 'dso2', 'REC', TWO_CONSUMERS)).map((it) => it.points);
  const [first, plain] = [await points(box), await points(mock)];
  t.equal(plain.length, 2);
  t.ok(first.flat().every(({ QuantityQuality }) => ['21', '56'].includes(QuantityQuality)));
  t.not(first[0][0].EnergyQuantity, plain[0][0].EnergyQuantity);
  // Finland's gate is D+12 00:00 EET.
  await skipTo(box, ['revisions'], '2025-11-20T22:00Z');
  t.strictSame(await points(box), plain);
});

t.test('what is uploaded or pinned is there at once, and is never revised', async (t) => {
  const data = [{ dataFlow: 'REC', filter: { MGA: 'fi-west' }, period: DAY, value: -2 }];
  const box = await sandboxWith(mock, ['publication', 'revisions'], '2025-11-09T23:00Z', { data });
  await upload(box, 'dso1', reci());
  const all = [
    ...(await read(box, 'dso1', 'REC', inQuarters())),
    ...(await read(box, 'dso2', 'REC', inQuarters())),
  ];
  t.strictSame(
    all.map((it) => column(it, 'EnergyQuantity')),
    [-7, -2, -2].map((mwh) => repeat(96, mwh * MWH)),
  );
  t.notOk(all.some((it) => column(it, 'QuantityQuality').includes('21')));
});

t.test('/versions gives each version of a day, as a client gets it at its time', async (t) => {
  const realism = ['publication', 'revisions'];
  const box = await sandboxWith(mock, realism, '2025-11-09T23:00Z');
  const view = await versions(box, 'REC', 'consumption/re3-fi-west', DAY);
  matches(t, view, { unit: 'MWh', current: undefined, finalAt: '2025-11-23T23:00:00Z', isComplete: true });
  t.equal(view.versions.length, 3, 'the first, a correction and the final one');
  for (const { time, values } of view.versions) {
    await skipTo(box, realism, time);
    const [series] = await read(box, 'dso2', 'REC', TWO_CONSUMERS);
    t.strictSame(
      values.filter((value) => value !== null),
      column(series, 'EnergyQuantity').map((wh) => wh / MWH),
    );
  }
  const refused = async (query) => (await control(box, 'GET', `/versions?dataFlow=REC&${query}`)).body.error;
  t.match(
    await refused(`day=${DAY}&series=consumption/re3-fi-wets`),
    /Did you mean "consumption\/re3-fi-west"/,
  );
  t.match(await refused('day=2025-02-30&series=x'), /day: .*must be a day/);
});

t.test('a wrong name of realism is refused with the right one', async (t) => {
  const { status, body } = await control(mock, 'POST', '/sandboxes', { settings: { realism: ['revision'] } });
  t.equal(status, 400);
  t.match(body.error, /settings\.realism.*Did you mean "revisions"/);
});
