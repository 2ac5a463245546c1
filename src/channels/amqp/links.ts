import type rhea from 'rhea';
import { NOT_TAKEN } from '../gateway.js';
import type { Gateway, Client } from '../gateway.js';
import type { ClientConnection } from '../transfer-answer.js';
import { EDX_OUTBOX, findQueue, queueNameOf } from './addresses.js';
import { Consumer } from './consumer.js';
import { ERRORS } from './errors.js';
import type { BrokerRefusal } from './errors.js';
import { Outbox } from './outbox.js';
import { Queues } from './queues.js';
import type { ReservedMessage } from './queues.js';
import { answerAsCoordinator, interceptSession, isCoordinator, socketOf } from './rhea-internals.js';
import { subscriptionOf } from './subscription.js';
import type { Subscription } from './subscription.js';
import { Transactions } from './transactions.js';

const MAX_LINKS = 100;
const CREDIT = 10;

/** Serves the links of a client that has logged in. rhea names them from our side: its sender is the client's receiver. */
export function serveLinks(
  connection: rhea.Connection,
  gateway: Gateway,
  client: Client,
  line: ClientConnection,
): void {
  const { sandbox } = client;
  const transactions = new Transactions(gateway, client);
  const outbox = new Outbox(gateway, client, line, transactions);
  const consumers = new Set<Consumer>();
  const wake = (): void => consumers.forEach((consumer) => consumer.wake());

  function closeConsumers(isClosed: (link: rhea.Sender) => boolean): void {
    for (const consumer of consumers)
      if (isClosed(consumer.link) && consumers.delete(consumer)) consumer.close();
  }

  function reserve(subscription: Subscription): ReservedMessage | undefined {
    const login = gateway.loginOf(client);
    if (typeof login === 'string' || !sandbox.isOpen) return undefined;
    let reserved: ReservedMessage | undefined;
    sandbox.guard('reading an AMQP queue', () => {
      reserved = sandbox.part(Queues).reserve(subscription, login.parties);
    });
    return reserved;
  }

  /** Answers an attach with the link's own ends, or closes the link. */
  function attach(link: rhea.Sender | rhea.Receiver, refusal?: BrokerRefusal): boolean {
    let links = 0;
    connection.each_link(() => links++);
    if (links > MAX_LINKS) {
      gateway.explain(
        client,
        'connection close',
        `The connection has ${MAX_LINKS} links already. Close those that are done.`,
      );
      line.socket.destroy();
    } else if (refusal) {
      gateway.explain(client, refusal.outcome, refusal.explanation);
      link.close(refusal.error);
    } else {
      // A client learns from the answer that its filters and its browsing are in force.
      const { address, filter, distribution_mode } = link.source ?? {};
      link.set_source(link.is_sender() ? { address, filter, distribution_mode } : { address });
      link.set_target({ address: link.target?.address });
      return true;
    }
    return false;
  }

  connection.on('session_open', ({ session }: { session: rhea.Session }) =>
    interceptSession(session, {
      onFirstFrame: () => sandbox.signal,
      onTransfer: (transfer) => outbox.receive(transfer),
      onSettledInTransaction(settlement) {
        for (const consumer of consumers)
          if (consumer.link.session === session)
            for (const retire of consumer.retire(settlement))
              transactions.addRetirement(settlement.transaction, retire);
      },
    }),
  );
  connection.on('receiver_open', ({ receiver }: { receiver: rhea.Receiver }) => {
    const queue = findQueue(queueNameOf(receiver.target?.address ?? EDX_OUTBOX), 'send');
    const refusal =
      typeof queue === 'string'
        ? { error: ERRORS.noQueue, outcome: NOT_TAKEN, explanation: queue }
        : undefined;
    if (!attach(receiver, refusal)) return;
    if (isCoordinator(receiver)) answerAsCoordinator(receiver);
    receiver.add_credit(CREDIT);
  });
  connection.on('sender_open', ({ sender }: { sender: rhea.Sender }) => {
    const subscription = subscriptionOf(sender.source);
    if ('error' in subscription) attach(sender, subscription);
    else if (attach(sender)) consumers.add(new Consumer(sender, () => reserve(subscription)));
  });

  // rhea reports a settlement a tick after it arrives, which may be after the detach that followed it.
  const later = (isClosed: (link: rhea.Sender) => boolean): unknown => setImmediate(closeConsumers, isClosed);
  const abandon = (receiver: rhea.Receiver): unknown => isCoordinator(receiver) && outbox.abandon(receiver);
  connection.on('sender_close', ({ sender }: rhea.EventContext) => later((link) => link === sender));
  connection.on('receiver_close', ({ receiver }: { receiver: rhea.Receiver }) => abandon(receiver));
  connection.on('session_close', ({ session }: { session: rhea.Session }) => {
    session.each_receiver(abandon, () => true);
    later((link) => link.session === session);
  });

  function afterReset(): void {
    transactions.noteReset();
    wake();
  }
  sandbox.on('mail', wake).on('reset', afterReset);
  line.gone.addEventListener('abort', () => {
    sandbox.off('mail', wake).off('reset', afterReset);
    closeConsumers(() => true);
    outbox.abandon();
  });
  // A transfer that waited for the session's window is written when the client next speaks.
  socketOf(connection).on('data', wake);
}
