import t from 'tap';
import { exampleDocument, parse, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { control, start } from '../support/mock.js';

const report = async (mock, id) =>
  (await exampleDocument(mock, 'BITI')).replace(/(?<=<DocumentIdentification v=")[^"]*/, id);
const byHand = async (mock, body, user = 'brp1') =>
  (await control(mock, 'POST', `/messages/inbound?user=${user}`, body)).body;
const read = async (mock, path) => (await control(mock, 'GET', `/messages${path}`)).body;

t.test('an upload by hand is judged, stored and acknowledged like any other', async (t) => {
  const mock = await start(t);
  const document = await report(mock, 'by-hand');
  const { messageId, entry, ...result } = await byHand(mock, document);
  matches(t, result, { outcome: 'MESSAGE_RECEIVED', acknowledgement: 'accepted', failed: false });
  matches(t, (await mock.journal({ channel: 'manual' })).entries, [
    { id: entry, user: 'brp1', dataFlow: 'BITI' },
  ]);
  const message = await read(mock, `/inbound/${messageId}`);
  matches(t, message, { channel: 'manual', documentId: 'by-hand', content: document });
  t.strictSame(
    message.acknowledgements.map(({ content }) => parse(content).Reason[0].ReasonCode.v),
    ['A01'],
  );
  t.equal((await upload(mock, 'brp1', document)).resultCode, 'NOT_UNIQUE_MESSAGE');

  t.equal((await byHand(mock, await report(mock, 'other'), 'brp2')).outcome, 'USER_IS_NOT_SENDER');
  t.equal((await byHand(mock, await report(mock, 'other'), 'noaccess')).outcome, 'MESSAGE_RECEIVED');
  matches(t, await byHand(mock, '<a>\n<b></a>'), { outcome: 'NOT_VALID_DATA_FLOW', line: 2 });
  t.equal((await byHand(mock, '')).outcome, 'NOT_VALID_DATA_FLOW');
  matches(t, (await byHand(mock, document, 'nobody')).problems, [{ field: 'user' }]);
});

t.test('the encoding of a file makes no difference', async (t) => {
  const mock = await start(t);
  const encodings = {
    mark: (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
    utf16: (text) => Buffer.from(`\uFEFF${text.replace('utf-8', 'utf-16')}`, 'utf16le'),
    latin1: (text) => Buffer.from(text.replace('utf-8', 'iso-8859-1'), 'latin1'),
  };
  for (const [name, encode] of Object.entries(encodings)) {
    const { messageId } = await byHand(mock, encode(await report(mock, `kauppa-ä-${name}`)));
    matches(t, await read(mock, `/inbound/${messageId}`), {
      accepted: true,
      documentId: `kauppa-ä-${name}`,
    });
  }
});

t.test('a rule that fails an upload stores nothing', async (t) => {
  const mock = await start(t, { scenario: { rules: [{ respond: { http: 503 } }] } });
  const result = await byHand(mock, await report(mock, 'lost'));
  matches(t, result, { outcome: 'HTTP 503', failed: true });
  t.notOk(result.messageId);
  t.strictSame(await read(mock, '/inbound'), []);
});

t.test('messages are found by either id, newest first', async (t) => {
  const mock = await start(t);
  const sent = [];
  for (const id of ['trade-1', 'trade-2', '100%'])
    sent.push(await upload(mock, 'brp1', await report(mock, id)));
  const found = async (query) => (await read(mock, `/inbound?${query}`)).map(({ documentId }) => documentId);
  t.strictSame(await found('search=trade'), ['trade-2', 'trade-1']);
  t.strictSame(await found(`search=${sent[0].messageId}`), ['trade-1']);
  t.strictSame(await found('search=%25'), ['100%']);
  t.strictSame(await found('limit=1'), ['100%']);

  const [answer] = await mock.mailbox('brp1', { inReplyTo: sent[1].messageId });
  matches(t, await read(mock, `/outbound?id=${answer.id}`), [{ inReplyTo: sent[1].messageId }]);
  t.equal((await read(mock, `/outbound/${answer.id}`)).content, answer.content);
  t.strictSame(
    (await read(mock, '/outbound?party=brp2')).map(({ id }) => id),
    (await mock.mailbox('brp2')).map(({ id }) => id).reverse(),
  );
  for (const box of ['inbound', 'outbound'])
    t.equal((await control(mock, 'GET', `/messages/${box}/none`)).status, 404);
});
