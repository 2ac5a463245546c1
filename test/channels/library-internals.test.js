// These fail when a new version of a library renames or drops a private member that the channels use.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import PostalMime from 'postal-mime';
import rhea from 'rhea';
import ssh2 from 'ssh2';
import t from 'tap';
import * as internals from '#src/channels/amqp/rhea-internals.js';
import { beforeEachLine } from '#src/channels/mail/postal-mime-internals.js';
import { announceExtension, sendExitStatus, unreadReplies } from '#src/channels/sftp/ssh2-internals.js';
import { ROOT } from '../support/mock.js';
import { transactedSession } from './amqp-transactions.js';
import { sshServer, tcpServer, until } from './support.js';

t.test('each library whose private members are used has an exact version', async (t) => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const name of ['libxml2-wasm', 'postal-mime', 'rhea', 'smtp-server', 'ssh2'])
    t.match(dependencies[name], /^\d+\.\d+\.\d+$/, name);
});

t.test('postal-mime can be paused before each line', async (t) => {
  const parser = new PostalMime();
  let pauses = 0;
  beforeEachLine(parser, () => (++pauses % 2 ? Promise.resolve() : undefined));
  const mail = await parser.parse('Subject: Hello\r\n\r\none\r\ntwo');
  t.strictSame([mail.subject, mail.text.trim().split(/\r?\n/), pauses], ['Hello', ['one', 'two'], 4]);
});

t.test('ssh2', async (t) => {
  let served;
  const address = await sshServer(t, 'secret', (session) =>
    session.on('sftp', (accept) => announceExtension((served = accept()), 'posix-rename@openssh.com', '1')),
  );
  const client = new ssh2.Client().on('error', () => {});
  t.teardown(() => client.destroy());
  await once(client.connect({ ...address, username: 'esett', password: 'secret', readyTimeout: 0 }), 'ready');
  const sftp = await promisify(client.sftp).call(client);

  served.on('EXTENDED', (id) => served.status(id, 0));
  await t.resolves(
    promisify(sftp.ext_openssh_rename).call(sftp, 'a', 'b'),
    'the client knows of the extension',
  );

  const exit = once(sftp, 'exit');
  sendExitStatus(served, 7);
  t.equal((await exit)[0], 7, 'the exit status arrives');

  t.equal(unreadReplies(served), 0);
  // The client's window is 2 MB, and it gets no turn to widen it.
  for (let id = 0; id < 70; id++) served.data(id, Buffer.alloc(32 * 1024));
  t.equal(unreadReplies(served), 7, 'replies past the window are counted');
  client.destroy();
});

t.test('rhea', async (t) => {
  const container = rhea.create_container().on('disconnected', () => {});
  const server = container.create_connection({ max_frame_size: 1024, idle_time_out: 3_600_000 });
  const logins = [];
  internals.offerPlainLogin(container, (name, password) => logins.push([name, password]) > 0);
  let accepted;
  const address = await tcpServer(t, (socket) => internals.acceptSocket(server, (accepted = socket)));
  const client = rhea
    .create_container()
    .on('disconnected', () => {})
    .connect({ ...address, username: 'esett', password: 'secret', reconnect: false });
  await once(client, 'connection_open');
  t.strictSame(logins, [['esett', 'secret']]);
  t.equal(internals.socketOf(server), accepted);

  server.on('sender_open', ({ sender }) => internals.agreeToSettleMode(sender));
  async function openLink(options) {
    const receiver = client.open_receiver({ credit_window: 0, autoaccept: false, ...options });
    const [[{ sender }]] = await Promise.all([once(server, 'sender_open'), once(receiver, 'receiver_open')]);
    return { sender, receiver };
  }

  await t.test('sessions and settle modes', async (t) => {
    t.equal(internals.sessionCount(server), 0);
    t.equal((await openLink({ snd_settle_mode: 1 })).receiver.snd_settle_mode, 1);
    t.equal(internals.sessionCount(server), 1);
  });

  await t.test('credit, unsettled deliveries and draining', async (t) => {
    const { sender, receiver } = await openLink();
    receiver.add_credit(3);
    await once(sender, 'sendable');
    const room = sender.session.outgoing.available();
    const delivery = sender.send({ body: 'one' });
    await once(receiver, 'message');
    t.strictSame(internals.linkFlowOf(sender), { credit: 2, written: 1, isDraining: false });

    receiver.drain_credit();
    await once(sender, 'sender_draining');
    t.equal(internals.linkFlowOf(sender).isDraining, true);
    internals.forgetDelivery(delivery);
    delivery.update(true);
    internals.finishDrain(sender);
    await once(receiver, 'receiver_drained');
    t.equal(sender.session.outgoing.available(), room, 'the session no longer keeps the delivery');
  });

  await t.test('a session hands over its transfers, and what concerns transactions', async (t) => {
    const [seen, id] = [[], Buffer.from('c0de', 'hex')];
    server.once('session_open', ({ session }) =>
      internals.interceptSession(session, {
        onFirstFrame: () => 'begun',
        onTransfer({ receiver, delivery, bytes, transaction, begun }) {
          const isCommand = internals.isCoordinator(receiver);
          const read = isCommand ? internals.readCommand(bytes) : internals.decodeMessage(bytes).message.body;
          seen.push([read, transaction, begun]);
          const outcome = read.kind === 'declare' ? { declared: 'c0de' } : { error: { condition: 'a:b' } };
          internals.settleIncoming(delivery, outcome, transaction);
        },
      }),
    );
    server.on(
      'receiver_open',
      ({ receiver }) => internals.isCoordinator(receiver) && internals.answerAsCoordinator(receiver),
    );
    const session = transactedSession({ connection: client });
    t.strictSame(
      [await session.declare(), await session.send(id, 'one'), await session.rollBack(id)],
      [id, 'a:b', 'a:b'],
    );
    t.strictSame(seen, [
      [{ kind: 'declare' }, undefined, 'begun'],
      ['one', 'c0de', 'begun'],
      [{ kind: 'rollback', id: 'c0de' }, undefined, 'begun'],
    ]);
  });

  await t.test('ids and filters keep their types', async (t) => {
    const large = Buffer.from('0020000000000001', 'hex');
    const fields = {
      message_id: rhea.types.wrap_ulong(large),
      correlation_id: rhea.types.wrap_binary(large),
    };
    const { messageId, correlationId } = internals.decodeMessage(
      rhea.message.encode({ ...fields, body: '' }),
    );
    t.strictSame([messageId, correlationId].map(internals.decodeId).map(internals.typedIdOf), [
      { type: 'ulong', text: '9007199254740993' },
      { type: 'binary', text: '0020000000000001' },
    ]);
    t.strictSame(internals.describedValueOf(rhea.types.wrap_described('a', 7)), {
      descriptor: 7,
      value: 'a',
    });
  });

  await t.test('a message and a frame that have come in part', async (t) => {
    const sender = client.open_sender();
    const [[{ receiver }]] = await Promise.all([once(server, 'receiver_open'), once(sender, 'sendable')]);
    t.strictSame([internals.unfinishedMessageBytes(server), internals.unfinishedFrameBytes(server)], [[], 0]);

    // Two frames, of which the second lacks its last byte.
    const frames = [];
    const write = client.socket.write.bind(client.socket);
    client.socket.write = (frame) => frames.push(frame);
    sender.send(Buffer.alloc(1500), undefined, 0);
    await until(() => frames.length === 2);
    write(Buffer.concat(frames).subarray(0, -1));
    t.equal(await until(() => internals.unfinishedFrameBytes(server)), frames[1].length);
    const [bytes, ...others] = internals.unfinishedMessageBytes(server);
    t.strictSame([bytes > 900 && bytes < 1024, others], [true, []]);
    t.strictSame(
      [1, 2].map(() => internals.dropUnfinishedMessage(receiver)),
      [true, false],
    );
  });

  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  internals.stopTimers(server);
  t.ok(timers() < before, 'its timers stop');
  internals.stopTimers(client);
});
