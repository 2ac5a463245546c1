import { findPlacesWithPauses } from '#src/documents/find-places.js';
import t from 'tap';
import { matches } from '../support/match.js';

t.test('a place far into a text is found, wherever the steps end', async (t) => {
  const LINES = 100_000;
  // Each line has 11 characters with CR LF, so some shift puts the end of a step between the two.
  for (let shift = 0; shift < 11; shift++) {
    const start = `<a>${' '.repeat(shift)}`;
    const text = `${start}${'<b v=""/>\r\n'.repeat(LINES)}  <c/></a>`;
    const offset = start.length + 10 * LINES + 2;
    const place = (await findPlacesWithPauses(text, 'document', [offset])).get(offset);
    matches(t, place, { line: LINES + 1, column: 3, element: 'c', elementIndex: LINES + 1 });
  }
});
