import t from 'tap';
import { addDuration, parseDuration } from '../../build/time/duration.js';

t.test('an endless duration is no duration, in any unit', async (t) => {
  const forms = ['#ms', '#s', '#m', '#h', '#.5d', 'P#Y', 'P#M', 'P#W', 'P#D', 'PT#H', 'PT#M', 'PT#S'];
  for (const digits of [18, 400]) {
    for (const form of forms) {
      const text = form.replace('#', '9'.repeat(digits));
      t.strictSame([parseDuration(text), addDuration(0, text)], [undefined, undefined], form);
    }
  }
  t.equal(addDuration(0, 'P1000Y'), Date.UTC(2970, 0, 1));
});
