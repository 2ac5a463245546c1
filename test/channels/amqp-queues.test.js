import { once } from 'node:events';
import { join } from 'node:path';
import rhea from 'rhea';
import t from 'tap';
import { parse } from '../support/client.js';
import { matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import {
  EDX,
  INBOX,
  MB,
  REPLY,
  amqpTo,
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  startWith,
  statusOf,
  until,
  withChannels,
} from './support.js';

const mock = await startWith(t, { amqpPort: 0 });
const ECP = { receiverCode: '44V000000000028C', messageType: 'NBS-BTRI' };
const report = (box) => documentOf(box, 'BTRI', 'brp1');

async function connect(t, scenario) {
  const box = await mock.sandbox(scenario);
  return { box, amqp: await amqpTo(t, box.amqpUrl) };
}

/** All that a new receiver gets now. It settles nothing. */
async function drain(amqp, source) {
  const { link, received } = amqp.listen(source, { credit_window: 0 });
  link.add_credit(100);
  link.drain_credit();
  await once(link, 'receiver_drained');
  link.close();
  await once(link, 'receiver_close');
  return received;
}

t.test('the reply is a StatusDocument, and FAILED for what cannot be routed', async (t) => {
  const { box, amqp } = await connect(t);
  await amqp.send(await report(box));
  const { messageId } = await lastEntry(box);
  t.equal(await amqp.send(await report(box), { ...EDX, receiverCode: '10V-NO-SUCH-ONE1' }), 'accepted');
  matches(t, await lastEntry(box), { outcome: 'DIRECTION_UNRESOLVED', explanation: /10V-NO-SUCH-ONE1/ });

  const replies = await drain(amqp, REPLY);
  t.strictSame(replies.map(statusOf), ['RECEIVED', 'FAILED']);
  const texts = replies.map(({ message }) => String(message.body.content));
  t.match(
    texts[0],
    /^<edx:StatusDocument xmlns:edx="edx.entsoe.eu.StatusDocument.xsd">\s*<finalMessageStatus>/,
  );
  const valuesIn = (text) => [...text.matchAll(/<(status|originalmessageID) v="(.*?)"/g)].map((it) => it[2]);
  t.strictSame(texts.map(valuesIn), [
    ['RECEIVED', messageId, 'ACCEPTED', 'SENT', 'SUCCESSFULLY_SENT', 'DELIVERED', 'RECEIVED'],
    ['FAILED', 'FAILED'],
  ]);
  matches(t, parse(texts[1]), {
    finalMessageStatus: { statusText: { v: /no route/ } },
    edxReplyMetadata: { receiveTimestamp: { v: /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/ } },
  });
  t.equal((await box.mailbox('brp1')).length, 1, 'eSett never saw the second');
});

t.test('a plain ECP endpoint has queues of its own, and messageType', async (t) => {
  const { box, amqp } = await connect(t);
  const outbox = amqp.connection.open_sender('ecp.endpoint.outbox');
  for (const properties of [ECP, { ...ECP, receiverCode: 'SERVICE-NBS' }]) {
    outbox.send({ body: await report(box), application_properties: properties, correlation_id: 'c-1' });
    await once(outbox, 'accepted');
  }
  const [sent, lost] = await entriesOf(box);
  matches(
    t,
    [sent, lost],
    [
      { url: 'ecp.endpoint.outbox', acknowledgement: 'accepted', findings: [] },
      { outcome: 'DIRECTION_UNRESOLVED' },
    ],
  );
  const messagesIn = async (queue) => (await drain(amqp, queue)).map(({ message }) => message);
  matches(t, await messagesIn('ecp.endpoint.outbox.reply'), [
    { correlation_id: 'c-1', application_properties: { messageID: sent.messageId } },
    { correlation_id: 'c-1', application_properties: { messageID: undefined, errorMessage: /no route/ } },
  ]);
  t.strictSame(
    (await messagesIn('ecp.endpoint.send.event')).map(({ body }) => body),
    ['DELIVERED', 'RECEIVED'],
  );
  matches(t, await messagesIn('ecp.endpoint.inbox'), [
    { application_properties: { messageType: 'ACK', businessType: undefined } },
  ]);
  t.strictSame(await messagesIn(REPLY), []);
});

t.test('NBS- business types are held against the flow, and the inbox may have them', async (t) => {
  const { box, amqp } = await connect(t, withChannels('brp1', { amqp: { businessTypePrefix: 'NBS-' } }));
  for (const [businessType, findings] of [
    ['NBS-BTRI', []],
    ['OWN-TYPE', []],
    ['NBS-RECI', [{ advice: true, message: /would make that NBS-BTRI/ }]],
    ['BTRI', [{ advice: true, message: /would make that NBS-BTRI/ }]],
  ]) {
    await amqp.send(await report(box), { ...EDX, businessType });
    matches(t, await lastEntry(box), { outcome: 'MESSAGE_RECEIVED', findings }, businessType);
  }
  t.equal((await amqp.listen().next()).message.application_properties.businessType, 'NBS-ACK');
  const dso = await amqpTo(t, box.amqpUrl, { username: `dso1~${box.id}` });
  await dso.send(await documentOf(box, 'RECI', 'dso1'), { ...EDX, businessType: 'NBS-MEPI' });
  matches(t, await lastEntry(box), { dataFlow: 'RECI', findings: [] });
});

t.test('a selector takes its own messages and leaves the rest', async (t) => {
  const { box, amqp } = await connect(t, withChannels('brp1', { preferred: 'amqp' }));
  const selecting = (address, text) => ({ address, filter: rhea.filter.selector(text) });
  const waiting = amqp.listen(selecting(REPLY, "JMSCorrelationID = 'two'"), { autoaccept: true });
  const { wrap_uuid: uuid, wrap_binary: binary, wrap_ulong: ulong } = rhea.types;
  const ids = [
    [uuid(Buffer.alloc(16, 0xab)), 'ID:AMQP_UUID:abababab-abab-abab-abab-abababababab'],
    [binary(Buffer.from([1, 0xfe])), 'ID:AMQP_BINARY:01FE'],
    [ulong(Buffer.alloc(8, 0xff)), 'ID:AMQP_ULONG:18446744073709551615'],
    ['ID:client:1', 'ID:client:1'],
    ['two'],
  ];
  for (const [index, [id]] of ids.entries())
    await amqp.send('<a/>', { ...EDX, baMessageID: `m${index}` }, { message_id: id });
  t.equal((await waiting.next()).message.correlation_id, 'two');
  t.ok(waiting.link.source.filter['jms-selector'], 'the link says that the filter is in force');
  const found = async (source) =>
    (await drain(amqp, source)).map(({ message }) => message.application_properties.baMessageID);
  for (const [index, [, text]] of ids.slice(0, -1).entries())
    t.strictSame(await found(selecting(REPLY, `JMSCorrelationID='${text}'`)), [`m${index}`]);
  t.strictSame(await found(REPLY), ['m0', 'm1', 'm2', 'm3']);

  await amqp.send(await documentOf(box, 'BITI', 'brp1'));
  t.strictSame(await found(selecting(INBOX, "businessType <> 'ACK'")), [
    (await box.mailbox('brp1')).at(-1).id,
  ]);
});

t.test('a filter that cannot be honoured is refused', async (t) => {
  const { box, amqp } = await connect(t);
  for (const [filter, condition, explanation] of [
    [rhea.filter.selector('a = '), 'amqp:invalid-field', /selector "a = " is not valid: it has ended/],
    [
      { mine: rhea.types.wrap_described('/a', 'apache.org:xquery-filter:string') },
      'amqp:not-implemented',
      /"mine"/,
    ],
  ]) {
    const [{ receiver }] = await once(amqp.listen({ address: INBOX, filter }).link, 'receiver_error');
    matches(t, [receiver.error, await lastEntry(box)], [{ condition }, { explanation }]);
  }
});

t.test('a browser gets each message once, and consumes none', async (t) => {
  const { box, amqp } = await connect(t);
  const browsers = [INBOX, REPLY].map((address) =>
    amqp.listen({ address, distribution_mode: 'copy' }, { autoaccept: true }),
  );
  for (const body of ['<a/>', '<b/>']) await amqp.send(body);
  await until(() => browsers.every(({ received }) => received.length === 2));
  for (const [index, address] of [INBOX, REPLY].entries()) {
    const counts = (await drain(amqp, address)).map(({ message }) => message.delivery_count ?? 0);
    t.strictSame([counts, browsers[index].link.source.distribution_mode], [[0, 0], 'copy']);
  }
  t.strictSame(
    browsers.map(({ received }) => received.length),
    [2, 2],
  );
  t.strictSame(
    (await box.mailbox('brp1')).map(({ delivery }) => delivery.state),
    ['pending', 'pending'],
  );
});

t.test('replies outlive the process with --db, and a reset goes back to those of the start', async (t) => {
  const options = { amqpPort: 0, db: join(folder(t), 'mock.db') };
  const first = await startWith(t, options);
  const before = await amqpTo(t, first.amqpUrl);
  for (const id of ['taken', 'kept']) await before.send('<a/>', EDX, { correlation_id: id });
  const reader = before.listen(
    { address: REPLY, filter: rhea.filter.selector("JMSCorrelationID='taken'") },
    { snd_settle_mode: 1 },
  );
  await reader.next();
  await first.close();

  const second = await startWith(t, options);
  const amqp = await amqpTo(t, second.amqpUrl);
  const ids = async () => (await drain(amqp, REPLY)).map(({ message }) => message.correlation_id);
  await amqp.send('<a/>', EDX, { correlation_id: 'new' });
  t.strictSame(await ids(), ['kept', 'new']);
  await second.reset();
  t.strictSame(await ids(), ['kept']);
});

/** Sends a large message, of which only the first frame goes out. Returns the frames that are held back. */
async function sendInPart(box, amqp) {
  await amqp.send('<a/>');
  const { socket } = amqp.connection;
  const [write, held] = [socket.write.bind(socket), []];
  socket.write = (frame) => held.push(frame);
  const outcome = amqp.send((await report(box)) + ' '.repeat(MB / 8));
  await until(() => held.length > 1);
  socket.write = write;
  write(held.shift());
  // The answer to this shows that the frame before it has been read.
  await once(amqp.connection.open_receiver({ source: REPLY, credit_window: 0 }), 'receiver_open');
  return { outcome, held, write };
}

t.test('a message whose first frame came before a reset leaves nothing behind', async (t) => {
  const { box, amqp } = await connect(t);
  const { outcome, held, write } = await sendInPart(box, amqp);
  await box.reset();
  write(Buffer.concat(held));
  t.equal(await outcome, 'amqp:internal-error');
  t.strictSame([await entriesOf(box), await box.mailbox('brp1'), await drain(amqp, REPLY)], [[], [], []]);
});

t.test('an aborted message is dropped, and a client that closes with an error is quoted', async (t) => {
  const { box, amqp } = await connect(t);
  await sendInPart(box, amqp);
  const link = amqp.connection.find_sender(() => true);
  const [handle, aborted] = [rhea.types.wrap_uint(link.local.handle), true];
  link.session.output(rhea.types.wrap_described([handle, ...Array(8).fill(null), aborted], 0x14));
  matches(t, await entryWith(box, 'cut off'), { id: 2, explanation: /aborted/ });
  amqp.connection.close({ condition: 'amqp:decode-error', description: 'No such class' });
  matches(t, await entryWith(box, 'connection close'), {
    explanation: /"amqp:decode-error": "No such class"/,
  });
});
