import t from 'tap';
import { GATES } from '#src/settlement/gates.js';
import { blocksOf, pageOf } from '../support/docs.js';
import { start } from '../support/mock.js';

/** A row for each gate, in which countries with the same rule stand together. */
function rowsOf(entry) {
  const rows = new Map();
  for (const [country, { data, closes, section = 'assumed' }] of entry.closesAt
    ? [['', entry]]
    : Object.entries(entry)) {
    const countries = [...(rows.get(closes + section)?.[1] ?? []), country];
    rows.set(closes + section, [data, countries, closes, section]);
  }
  return [...rows.values()].map(([data, countries, ...rest], index) => [
    index === 0 ? data : '',
    countries.join(', ') || 'All',
    ...rest,
  ]);
}

t.test("the page's table is the one that the mock runs on", async (t) => {
  const [table] = /^\| Data .*\n(\|.*\n)+/m.exec(pageOf('gates.md'));
  const rows = table.trim().split('\n').slice(2);
  t.strictSame(
    rows.map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    ),
    Object.values(GATES).flatMap(rowsOf),
  );
});

t.test('a jump of the clock answers as the page shows', async (t) => {
  const mock = await start(t);
  t.strictSame(await mock.clock.advance('P20D'), JSON.parse(blocksOf('gates.md', 'json')[0]));
});
