import { isTime } from '#src/scenario/data-files/layout.js';
import t from 'tap';

t.test('a number that could be a day number is no time, however many decimals it has', async (t) => {
  t.strictSame(['45970', '45970,4375', '45970.416666666664'].filter(isTime), []);
  t.ok(['202511091000', '9.11.2025', '2025-11-09 10:00'].every(isTime));
});
