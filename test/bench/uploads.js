import { setTimeout } from 'node:timers/promises';
import { uploadEnvelope } from '../support/client.js';
import { biti, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';
import { call, peakMiB, residentMiB, table, using } from './measure.js';
import { dayOfPrices, plainCommand } from './work.js';

/** One trade in quarters, for as many years as it takes to fill the size. */
function tradeOf(bytes, isEscaped) {
  const count = Math.floor(bytes / 57.3);
  const from = Date.parse('2025-12-01T00:00Z');
  const values = repeat(count).map((_, index) => (10 + (index % 9000) / 100).toFixed(4));
  const document = biti({ interval: `${minute(from)}/${minute(from + count * 900_000)}`, values });
  if (!isEscaped) return Buffer.from(uploadEnvelope('brp1', document));
  const escaped = document.replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return Buffer.from(uploadEnvelope('brp1', '').replace('<![CDATA[]]>', () => escaped));
}

export async function uploads() {
  const rows = [];
  for (const [size, isEscaped] of [[0.5], [5], [50], [50, true]]) {
    const body = tradeOf(size * 1024 * 1024, isEscaped);
    await using(plainCommand(), dayOfPrices(0), async ({ port, pid }) => {
      const idle = residentMiB(pid);
      let done = false;
      let slowest = 0;
      const upload = call(port, '/MSGS/messagingServiceInputInterface', body).finally(() => (done = true));
      for (; !done; await setTimeout(10))
        slowest = Math.max(slowest, (await call(port, '/__mock/health')).ms);
      rows.push([
        size,
        isEscaped ? 'Escaped text' : 'CDATA',
        (await upload).ms,
        peakMiB(pid) - idle,
        slowest,
      ]);
    });
  }
  table(
    'Uploads',
    ['Document (MiB)', 'Sent as', 'Time (ms)', 'Peak memory over idle (MiB)', 'Slowest health check (ms)'],
    rows,
  );
}
