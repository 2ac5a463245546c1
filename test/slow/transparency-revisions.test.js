import t from 'tap';
import { matches } from '../support/match.js';
import { control, start } from '../support/mock.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';

const revision = (revisionNumber, all, header) => ({
  header: { mRID: 'doc', revisionNumber, ...header },
  all,
});
const accepted = async (mock, query = '') =>
  (await control(mock, 'GET', `/transparency/documents${query}`)).body;

t.test(
  'after 128 MB of newer ones, a document loses its content and still counts as a revision',
  async (t) => {
    const mock = await start(t);
    const padding = `<!--${' '.repeat(45 * 1024 * 1024)}-->`;
    await submit(mock, documentOf('A', revision(1)));
    for (const number of [1, 2, 3])
      await submit(mock, documentOf('A', { header: { mRID: `large-${number}` } }) + padding);
    const statuses = [];
    for (const { id } of await accepted(mock))
      statuses.push(
        (await fetch(`${mock.url}/__mock/transparency/documents/${id}`, { method: 'HEAD' })).status,
      );
    t.strictSame(statuses, [410, 200, 200, 200]);
    matches(t, await submit(mock, documentOf('A', revision(2))), { verdict: 'A01' });
  },
);
