import t from 'tap';
import { getData } from '../support/client.js';
import { NOW, YESTERDAY, start } from '../support/mock.js';
import { read } from '../support/readings.js';
import { mbas, mgas, parties } from '../support/reports.js';

// In the default market, re2 moves from brp1 to brp2 as 2024 begins.
const BEFORE = '2023-12-31T22:00Z/2023-12-31T23:00Z';
const AFTER = '2023-12-31T23:00Z/2024-01-01T00:00Z';
const ACROSS = '2023-12-31T22:00Z/2024-01-01T00:00Z';

const mock = await start(t);
const idsOf = async (...request) => (await read(mock, ...request)).map(({ id }) => id);

t.test('the id of a consumption or a trade stays the same when its BRP changes', async (t) => {
  for (const [flow, filter] of [
    ['REC', { MGA: mgas['fi-north'] }],
    ['BIT', { MBA: mbas.FI }],
  ]) {
    const ids = async (TimeInterval) => (await idsOf('re2', flow, { ...filter, TimeInterval })).sort();
    const before = await ids(BEFORE);
    t.not(before.length, 0);
    t.strictSame(await ids(AFTER), before, flow);
    t.strictSame(await ids(ACROSS), [...before, ...before].sort(), 'it comes once for each BRP');
  }
});

t.test('the ids of MIM are unique, and depend on neither the interval nor the filter', async (t) => {
  const ids = (TimeInterval) => idsOf('dso1', 'MIM', { MGA: mgas['fi-north'], TimeInterval });
  t.strictSame(await ids(ACROSS), ['fi-north', 'fi-north~2']);
  t.strictSame([await ids(BEFORE), await ids(AFTER)], [['fi-north'], ['fi-north~2']]);
  t.strictSame(await idsOf('dso1', 'MIM', { TimeInterval: AFTER }), ['fi-south', 'fi-north~2']);
});

t.test('MPR has new ids in each response, though the clock is frozen', async (t) => {
  const [first, second] = [await idsOf('dso1', 'MPR'), await idsOf('dso1', 'MPR')];
  t.not(first.length, 0);
  t.equal(new Set([...first, ...second]).size, 2 * first.length);
});

t.test('energy storage has the elements of general consumption, and an id of its own', async (t) => {
  const filter = { MGA: mgas['fi-south'], SettlementMethodType: 'E02', BusinessType: 'A04' };
  const both = await read(mock, 're1', 'REC', filter);
  const [general, storage] = both.map((it) => ({ ...it, id: '', Identification: '', points: [] }));
  t.strictSame(general, storage);
  t.not(both[0].id, both[1].id);
  t.strictSame(await idsOf('re1', 'REC', { ...filter, AssetType: 'B25' }), [both[1].id]);
});

t.test("the subject of a NEMO's PXT is the BRP or the retailer of its first series", async (t) => {
  const box = await mock.sandbox({
    clock: { now: NOW, frozen: true },
    market: { pxTrades: { 're3-se4': { mba: 'SE4', party: 're3', processType: 'A19', averageMw: 1 } } },
  });
  for (const [ProcessType, MBA, party, role] of [
    ['A01', mbas.FI, 'brp1', 'A08'],
    ['A01', mbas.SE4, 'brp2', 'A08'],
    ['A19', mbas.SE4, 're3', 'A12'],
  ]) {
    const attributes = { DataFlow: 'PXT', TimeInterval: YESTERDAY, TimeResolution: 'P1D', ProcessType, MBA };
    const { SubjectParty, SubjectRole } = (await getData(box, 'nemo', attributes)).document;
    t.strictSame([SubjectParty.v, SubjectRole.v], [parties[party].code, role]);
  }
});
