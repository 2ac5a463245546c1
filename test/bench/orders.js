import { startMock } from 'esett-mock';
import { smtpTo } from '../channels/support.js';
import { NOW } from '../support/mock.js';
import { INPUTS, ORDERS } from '../support/orders.js';
import { table } from './measure.js';

/** How many times the cost of the rising order another may have. Gaps cost more, as each starts a new Period in the answer. */
const MAX_RATIO = 2.5;
/** Below this, a difference is noise. */
const NOISE_MS = 500;

/** The CPU time of sending an input to a new mock and reading it back. The client's share is in it. */
async function cpuMs({ send, read }) {
  const mock = await startMock({ smtpPort: 0, scenario: { clock: { now: NOW, frozen: true } } });
  const closers = [() => mock.close()];
  try {
    const smtp = await smtpTo({ teardown: (close) => closers.unshift(close) }, mock.smtpUrl);
    const before = process.cpuUsage();
    const outcome = await send(mock, smtp);
    if (outcome !== 'accepted') throw new Error(outcome);
    await read?.(mock);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  } finally {
    for (const close of closers) await close();
  }
}

export async function orders() {
  const rows = [];
  const costly = [];
  for (const [name, { count, of, cannotHaveGaps }] of Object.entries(INPUTS)) {
    await cpuMs(of(ORDERS.rising(100)));
    const times = [];
    for (const [order, slotsOf] of Object.entries(ORDERS))
      times.push(cannotHaveGaps && order.startsWith('gapped') ? '' : await cpuMs(of(slotsOf(count))));
    rows.push([name, count, ...times]);
    if (Math.max(...times) > MAX_RATIO * times[0] + NOISE_MS) costly.push(name);
  }
  table('Order of the input, in ms of CPU time', ['Input', 'Count', ...Object.keys(ORDERS)], rows);
  if (costly.length > 0) throw new Error(`The cost depends on the order of: ${costly.join('; ')}.`);
}
