import type rhea from 'rhea';
import { quote } from '../../text/suggest.js';
import { NOT_TAKEN } from '../gateway.js';
import type { Gateway, Client } from '../gateway.js';
import type { ClientConnection } from '../hand-over.js';
import { Consumer } from './consumer.js';
import { INBOX, OUTBOX, REPLY, queueOf } from './edx.js';
import { ERRORS, Outbox } from './outbox.js';
import { Queues } from './queues.js';
import type { ReservedMessage } from './queues.js';
import { socketOf } from './rhea-internals.js';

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
  const outbox = new Outbox(gateway, client, line);
  const consumers = new Set<Consumer>();
  const wake = (): void => consumers.forEach((consumer) => consumer.wake());

  function closeConsumers(isClosed: (link: rhea.Sender) => boolean): void {
    for (const consumer of consumers)
      if (isClosed(consumer.link) && consumers.delete(consumer)) consumer.close();
  }

  function reserve(queue: string): ReservedMessage | undefined {
    const login = gateway.loginOf(client);
    if (typeof login === 'string' || !sandbox.isOpen) return undefined;
    const queues = sandbox.part(Queues);
    return queue === INBOX ? queues.reserveMessage(login.parties) : queues.reserveReply(login.parties);
  }

  /** Answers an attach with the link's own ends, or closes the link. */
  function attach(link: rhea.Sender | rhea.Receiver, mistake: string | undefined): boolean {
    let links = 0;
    connection.each_link(() => links++);
    if (links > MAX_LINKS) {
      gateway.explain(
        client,
        'connection close',
        `The connection has ${MAX_LINKS} links already. Close those that are done.`,
      );
      line.socket.destroy();
    } else if (mistake) {
      gateway.explain(client, NOT_TAKEN, mistake);
      link.close(ERRORS.noQueue);
    } else {
      link.set_source({ address: link.source?.address });
      link.set_target({ address: link.target?.address });
      return true;
    }
    return false;
  }

  connection.on('receiver_open', ({ receiver }: { receiver: rhea.Receiver }) => {
    const queue = queueOf(receiver.target?.address ?? OUTBOX);
    if (
      attach(
        receiver,
        queue === OUTBOX ? undefined : `Nothing can be sent to ${quote(queue)}. Send to ${OUTBOX}.`,
      )
    )
      receiver.add_credit(CREDIT);
  });
  connection.on('message', ({ receiver, delivery, message }: Required<rhea.EventContext>) =>
    outbox.receive(receiver, delivery, message),
  );
  connection.on('sender_open', ({ sender }: { sender: rhea.Sender }) => {
    const queue = queueOf(sender.source?.address);
    const mistake = `Nothing can be received from ${quote(queue)}. Receive from ${INBOX} or ${REPLY}.`;
    if (attach(sender, queue === INBOX || queue === REPLY ? undefined : mistake))
      consumers.add(new Consumer(sender, () => reserve(queue)));
  });

  // rhea reports a settlement a tick after it arrives, which may be after the detach that followed it.
  const later = (isClosed: (link: rhea.Sender) => boolean): unknown => setImmediate(closeConsumers, isClosed);
  connection.on('sender_close', ({ sender }: rhea.EventContext) => later((link) => link === sender));
  connection.on('session_close', ({ session }: rhea.EventContext) =>
    later((link) => link.session === session),
  );
  sandbox.on('mail', wake).on('reset', wake);
  line.gone.addEventListener('abort', () => {
    sandbox.off('mail', wake).off('reset', wake);
    closeConsumers(() => true);
  });
  // A transfer that waited for the session's window is written when the client next speaks.
  socketOf(connection).on('data', wake);
}
