import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { interchange, segmentsOf } from '../channels/interchange.js';
import { lastEntry, mailOf, smtpTo, startWith } from '../channels/support.js';
import { containing, matches } from '../support/match.js';
import { REFERENCE } from '../support/mock.js';

const sample = (name) => readFileSync(join(REFERENCE, 'edifact', name), 'latin1');
const party = (code) => ({ name: code, code, codingScheme: 'NSE', country: 'SE', roles: ['A18'] });
const mock = await startWith(t, {
  smtpPort: 0,
  scenario: { market: { parties: { a: party('91100'), b: party('44444') } } },
});
const smtp = await smtpTo(t, mock.smtpUrl);

async function send(text) {
  await smtp.send(mailOf([{ content: Buffer.from(text, 'latin1'), type: 'application/EDIFACT' }]));
  return lastEntry(mock);
}

t.test('the UTILTS sample is read to its end, and is a flow that eSett does not take', async (t) => {
  matches(t, await send(sample('1b.edi')), {
    outcome: 'UNRESOLVED_DATA_FLOW',
    explanation: /UTILTS E66/,
    sender: 'a',
    documentId: 'E230417749099',
    period: '2023-02-28T23:00:00Z/2023-03-31T23:00:00Z',
  });
  matches(t, (await mock.mailbox('a'))[0].content, containing("UCI+E230417749098+91100:ZZ+92165:ZZ+1'"));
  matches(t, await send(sample('1b.edi').replace("QTY+136:42'", '')), {
    explanation: /UNT counts "61".* is 60/,
  });
});

t.test('the APERAK sample is read', async (t) => {
  matches(t, await send(sample('1b.aperak.edi')), { dataFlow: 'APERAK', outcome: 'DIRECTION_UNRESOLVED' });
  matches(t, await send(sample('1b.aperak.edi').replaceAll('33333', '71100')), {
    sender: 'b',
    outcome: 'MESSAGE_RECEIVED',
  });
});

t.test("our APERAK has the sample's shape", async (t) => {
  await send(interchange());
  const [{ content }] = await mock.mailbox('dso2', { dataFlow: 'APERAK' });
  const shapeOf = (text) =>
    segmentsOf(text.replaceAll('\n', '')).map((it) => it.slice(0, 3) + it.slice(3).replace(/[\w-]+/g, 'x'));
  t.strictSame(shapeOf(content), shapeOf(sample('1b.aperak.edi')));
});
