import { join } from 'node:path';
import t from 'tap';
import { matches } from '../support/match.js';
import { NOW, control, folder, start } from '../support/mock.js';
import { HOUR, PRICE, STATNETT, documentOf, judgeWith, seriesOf, submit } from './transparency-client.js';

const revision = (revisionNumber, all, header) => ({
  header: { mRID: 'doc', revisionNumber, ...header },
  all,
});
const accepted = async (mock, query = '') =>
  (await control(mock, 'GET', `/transparency/documents${query}`)).body;

t.test('the first revision is 1, and an update is higher', async (t) => {
  const mock = await start(t);
  const { accepts, rejects } = judgeWith(t, mock);
  await rejects('A', revision(2), 'A51: revisionNumber is 2. No document');
  await rejects('A', { ...revision(1), positions: [2] }, 'A49 s1');
  await accepts('A', revision(1), 'a rejection does not use the number up');
  await rejects('A', revision(1), 'A51: revisionNumber is 1. Revision 1 has been accepted');
  await accepts('A', revision(10));
  await rejects('A', revision(9), 'A51: revisionNumber is 9. Revision 10');
  await rejects('E', revision(11), 'A51: mRID is that of an accepted document of another type');

  const norwegian = { 'sender_MarketParticipant.mRID': STATNETT, 'area_Domain.mRID': '10YNO-0--------C' };
  matches(t, await submit(mock, documentOf('A', revision(1, undefined, norwegian)), { user: 'tso-no' }), {
    verdict: 'A01',
  });

  const xml = documentOf('A', revision(11));
  const answers = await Promise.all([1, 2, 3, 4].map(() => submit(mock, xml)));
  t.strictSame(
    answers.map(({ verdict }) => verdict).sort(),
    ['A01', 'A02', 'A02', 'A02'],
    'only one of a race wins',
  );
});

t.test('12.3.i carries the data of 12.3.h', async (t) => {
  const { accepts, rejects } = judgeWith(t, await start(t));
  const [capacity, use] = [seriesOf('H', 'capacity'), seriesOf('I', 'use')];
  const value = seriesOf('H', 'value', {
    series: { businessType: 'A47' },
    point: { quantity: undefined, [PRICE]: 4 },
  });
  await rejects('I', revision(1, [use]), 'A52: No series has businessType C19');
  await accepts('H', revision(1, [capacity, value]));
  await rejects('I', revision(1, [capacity, value, use]), 'A51');
  await rejects('I', revision(2, [use]), 'A52: No series', 'A52 capacity', 'A52 value');
  await rejects(
    'I',
    revision(2, [capacity, use]),
    'A52 value: Revision 1 had a TimeSeries with businessType A47',
  );
  await accepts('I', revision(2, [use, { ...value, mRID: 'renumbered' }, capacity]), 'an update with both');
  await rejects('I', revision(3, [value, use]), 'A52 capacity');
});

t.test('a withdrawn bid returns with volume zero', async (t) => {
  const { accepts, doubts, rejects } = judgeWith(t, await start(t));
  const bid = (id, volume) => seriesOf('B', id, { point: { 'quantity.quantity': volume } });
  await accepts('B', revision(1, [bid('a', 10), bid('b', 20), bid('c', 30)]), 'three bids');
  await rejects('B', revision(2, [bid('a', 10), bid('c', 30)]), 'A52 b: The bid was in revision 1');
  await rejects('B', revision(2, [bid('b', 0)]), 'A52 a', 'A52 c');
  await accepts('B', revision(2, [bid('c', '30.0'), bid('b', '0.00'), bid('a', 10)]), 'one is withdrawn');
  await accepts(
    'B',
    revision(3, [bid('a', 11), bid('b', 0), bid('c', 30), bid('d', 5)]),
    'one changes, and one is new',
  );
  await doubts(
    'B',
    revision(4, [bid('a', 12), bid('b', 0), bid('c', 0), bid('d', 5)]),
    /"a": The bid has changed/,
  );
  await doubts(
    'B',
    revision(5, [bid('a', 12), bid('c', 0), bid('d', 5)]),
    /"b": .* Keep it, with volume zero/,
  );
});

t.test('accepted documents can be read back', async (t) => {
  const mock = await start(t);
  const sent = [
    documentOf('H', revision(1)),
    documentOf('I', revision(2)),
    documentOf('A', { header: { mRID: 'å&amp;ö' } }),
  ];
  const ids = [];
  for (const xml of sent) ids.push((await submit(mock, xml)).ack.mRID);
  const { ack } = await submit(mock, documentOf('A', { positions: [2] }));

  const common = { time: NOW, sender: 'tso-fi', period: HOUR };
  t.strictSame(await accepted(mock), [
    { id: ids[0], ...common, dataFlow: 'GLEB-H', documentId: 'doc', revision: 1 },
    { id: ids[1], ...common, dataFlow: 'GLEB-I', documentId: 'doc', revision: 2 },
    { id: ids[2], ...common, dataFlow: 'GLEB-A', documentId: 'å&ö', revision: 1 },
  ]);
  for (const [index, id] of ids.entries()) t.equal(await accepted(mock, `/${id}`), sent[index]);
  for (const [query, length] of [
    ['documentId=doc', 2],
    ['dataFlow=GLEB-A', 1],
    ['sender=tso-no', 0],
    ['sender=tso-fi', 3],
  ])
    t.equal((await accepted(mock, `?${query}`)).length, length, query);
  matches(
    t,
    await control(mock, 'GET', `/transparency/documents/${ack.mRID}`),
    { status: 404 },
    'not a rejected one',
  );
});

t.test('revisions follow sandboxes, reset and --db', async (t) => {
  const db = join(folder(t), 'mock.db');
  const xml = documentOf('A');
  const mock = await start(t, { db });
  const box = await mock.sandbox();
  const verdict = async (target) => (await submit(target, xml)).verdict;
  t.strictSame([await verdict(mock), await verdict(box), await verdict(box)], ['A01', 'A01', 'A02']);
  await box.reset();
  t.strictSame([await accepted(box), await verdict(box)], [[], 'A01']);
  await mock.close();

  const again = await start(t, { db });
  t.equal(await verdict(again), 'A02');
  t.equal(await accepted(again, `/${(await accepted(again))[0].id}`), xml);
});
