import { setImmediate } from 'node:timers/promises';
import type rhea from 'rhea';
import { charsetOf } from '../../input/decode.js';
import { quote } from '../../text/suggest.js';
import { RefusalError } from '../../exchange/refusal.js';
import type { Run } from '../../exchange/run.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE } from '../../services/msgs/intake.js';
import { DENIED, FAILED, NOT_TAKEN, OVERSIZED } from '../gateway.js';
import type { Gateway, Client } from '../gateway.js';
import { answerOf } from '../hand-over.js';
import type { ClientConnection } from '../hand-over.js';
import { OVER_BUDGET } from '../../input/memory-budget.js';
import { OUTBOX, checkProperties, payloadOf, queueOf, replyTo } from './edx.js';
import { Queues } from './queues.js';

export const ERRORS = {
  denied: { condition: 'amqp:unauthorized-access', description: 'Not authorized' },
  failed: { condition: 'amqp:internal-error', description: 'The message could not be processed' },
  tooLarge: { condition: 'amqp:link:message-size-exceeded', description: 'The message is too large' },
  full: { condition: 'amqp:resource-limit-exceeded', description: 'Try again later' },
  noQueue: { condition: 'amqp:not-found', description: 'There is no such queue' },
  noReceiver: { condition: 'amqp:invalid-field', description: 'The receiverCode is not known' },
  noPayload: { condition: 'amqp:decode-error', description: 'The body is neither data nor text' },
} satisfies Record<string, rhea.AmqpError>;

interface Incoming {
  queue: string;
  payload: Buffer | string | undefined;
  /** Whether the channel's memory budget had room for it. */
  fits: boolean;
  signal: AbortSignal;
}

/** Takes what one connection sends, a message at a time and in order. */
export class Outbox {
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly gateway: Gateway,
    private readonly client: Client,
    private readonly line: ClientConnection,
  ) {}

  receive(receiver: rhea.Receiver, delivery: rhea.Delivery, message: rhea.Message): void {
    const payload = payloadOf(message);
    const claim = this.gateway.budget.claim();
    const fits = claim(Buffer.byteLength(payload ?? ''));
    // A link without a target, as JMS makes them, names the queue in each message.
    const queue = queueOf(receiver.target?.address ?? message.to);
    const { signal } = this.client.sandbox;
    const turn = async (): Promise<void> => {
      const [run, refusal] = await this.#take(message, { queue, payload, fits, signal }).finally(() =>
        claim(0),
      );
      const answer = await answerOf(run, this.line);
      if (!answer || !receiver.is_open()) return;
      const error = refusal ?? (answer === 'taken' ? undefined : ERRORS[answer]);
      if (error) delivery.reject(error);
      else delivery.accept();
      receiver.add_credit(1);
      // rhea gives two deliveries that settle in one tick the outcome of the first.
      await setImmediate();
    };
    this.#last = this.#last.then(turn).catch(() => this.line.socket.destroy());
  }

  /** Also returns the error of a message that never gets to eSett. */
  async #take(
    message: rhea.Message,
    { queue, payload: content, fits, signal }: Incoming,
  ): Promise<[Run, rhea.AmqpError | undefined]> {
    const { gateway, client } = this;
    const { sandbox } = client;
    const login = gateway.loginOf(client);
    let amqpError: rhea.AmqpError | undefined;
    function refuse(error: rhea.AmqpError, outcome: string, explanation: string): never {
      amqpError = error;
      throw new RefusalError({ outcome, explanation });
    }

    const run = await gateway.receive(client, { url: queue, signal }, (exchange) => {
      const bytes = typeof content === 'string' ? Buffer.from(content) : content;
      const contentType = typeof message.content_type === 'string' ? message.content_type : undefined;
      if (bytes) exchange.keepRequest(bytes, contentType);
      if (typeof login === 'string') refuse(ERRORS.denied, DENIED, login);
      if (queue !== OUTBOX)
        refuse(ERRORS.noQueue, NOT_TAKEN, `The message is addressed to ${quote(queue)}. Send to ${OUTBOX}.`);
      if (content === undefined || !bytes)
        refuse(
          ERRORS.noPayload,
          'NOT_VALID_DATA_FLOW',
          'The body holds no document. Send its bytes as a data section.',
        );
      if (bytes.length > MAX_DOCUMENT_BYTES) refuse(ERRORS.tooLarge, OVERSIZED, TOO_LARGE);
      if (!fits) refuse(ERRORS.full, FAILED, OVER_BUDGET);
      const misdirected = checkProperties(exchange, message, login);
      if (misdirected) refuse(ERRORS.noReceiver, 'DIRECTION_UNRESOLVED', misdirected);
      return {
        content: typeof content === 'string' ? content.replace(/^\uFEFF/, '') : content,
        charset: charsetOf(contentType),
        login,
        onStore(messageId) {
          const queues = sandbox.part(Queues);
          const party = login.parties.find(({ id }) => id === exchange.facts.sender) ?? login.parties.at(0);
          queues.routeAnswers(messageId);
          if (party) queues.addReply(party, replyTo(message, messageId));
        },
      };
    });
    return [run, amqpError];
  }
}
