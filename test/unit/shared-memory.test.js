import fc from 'fast-check';
import t from 'tap';
import { memoryDatabase } from '#src/db/database.js';
import { Mailboxes } from '#src/sandbox/mailboxes.js';
import { SharedBudget } from '#src/sandbox/shared-budget.js';
import { Clock } from '#src/time/clock.js';
import { holds } from '../support/property.js';

t.test('holders stay within their budget, and none is pushed below an equal share', async (t) => {
  const additions = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 60 })), { size: 'medium' });
  holds(t, 'after each addition', [additions], (steps) => {
    const budget = new SharedBudget(100);
    const holders = [0, 1, 2, 3].map(() => ({
      bytes: 0,
      given: 0,
      giveWay() {
        return --this.bytes;
      },
    }));
    let given = 0;
    return steps.every(([index, bytes]) => {
      const holder = holders[index];
      given += bytes;
      holder.given += bytes;
      budget.update(holder, (holder.bytes += bytes));
      const total = holders.reduce((sum, it) => sum + it.bytes, 0);
      return total === Math.min(given, 100) && holders.every((it) => it.bytes >= Math.min(it.given, 25));
    });
  });
});

t.test('a transaction that is rolled back takes no room in the mailboxes', async (t) => {
  const database = memoryDatabase();
  t.teardown(() => database.close());
  const mailboxes = new Mailboxes(database, new Clock());
  const post = (id, content) => mailboxes.post({ id, party: 'brp1', dataFlow: 'ACK', fileName: id, content });
  post('kept', 'åäö');
  const failing = () => {
    post('lost', 'x'.repeat(1000));
    throw new Error('refused');
  };
  t.throws(() => database.transaction(failing), /refused/);
  post('next', 'abcd');
  const { count, bytes } = mailboxes.totals();
  t.strictSame({ count, bytes }, { count: 2, bytes: 10 });
});
