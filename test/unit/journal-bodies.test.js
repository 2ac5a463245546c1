import t from 'tap';
import { Journal, withBodies } from '#src/journal/journal.js';

function record(journal, request, response) {
  const entry = { id: journal.nextId, findings: [], request: {}, response: {} };
  journal.record(entry);
  journal.keepBody(entry, 'request', request, Buffer.byteLength(request));
  journal.keepBody(entry, 'response', response, response.length);
}

const bodiesOf = ({ request, response }) => [request.body, response.body];

t.test('a full journal, which uses its memory again, keeps each body as it was given', async (t) => {
  const journal = new Journal({ journalEntries: 3, journalBytes: 1e6 });
  const sent = [];
  for (let index = 0; index < 200; index++) {
    sent.push([`å${index}`.repeat((index * 37) % 200), `<${index}>`.repeat((index * 53) % 300)]);
    const response = Buffer.from(sent[index][1]);
    record(journal, sent[index][0], response);
    response.fill(0);
    if (index % 10 === 9) t.strictSame(journal.list({ bodies: true }).map(bodiesOf), sent.slice(-3));
  }
});

t.test('what is held from a journal that was cleared is not written over', async (t) => {
  const [cleared, busy] = [1, 2].map(() => new Journal({ journalEntries: 1, journalBytes: 1e6 }));
  record(cleared, 'first request', Buffer.from('first response'));
  const [held] = cleared.keptFrom(0);
  cleared.clear();
  for (let count = 0; count < 40; count++) record(busy, 'other request', Buffer.from('other response'));
  t.strictSame(bodiesOf(withBodies(held)), ['first request', 'first response']);
});
