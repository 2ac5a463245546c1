import rhea from 'rhea';
import { listOf, quote } from '../../text/suggest.js';
import type { Party } from '../../market/entities.js';
import type { Login } from '../../market/logins.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Message } from '../../sandbox/message.js';
import { fileOf } from '../outgoing.js';

export const OUTBOX = 'edx.endpoint.outbox';
export const INBOX = 'edx.endpoint.inbox';
export const REPLY = 'edx.endpoint.reply';

const TEST_ENDPOINT = '44V000000000028C';
const ENDPOINTS = [TEST_ENDPOINT, '44V000000000029A'];
/** The guidelines drop a zero from the production endpoint. */
const MISSPELLED_ENDPOINT = '44V00000000029A';

const DATA_SECTION = 0x75;

/** JMS clients put a prefix before the name. */
export const queueOf = (address: unknown): string =>
  typeof address === 'string' ? address.replace(/^(queue:\/\/|\/)/, '') : '';

function propertyOf({ application_properties: properties }: rhea.Message, name: string): string | undefined {
  const value: unknown = properties?.[name];
  return (typeof value === 'string' && value.slice(0, 200)) || undefined;
}

/** Data sections, or a value of bytes or text. */
export function payloadOf(message: rhea.Message): Buffer | string | undefined {
  const body: unknown = message.body;
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body;
  const { typecode, content } = (body ?? {}) as { typecode?: number; content?: unknown };
  const pieces = [content].flat();
  return typecode === DATA_SECTION && pieces.every((it) => Buffer.isBuffer(it))
    ? Buffer.concat(pieces)
    : undefined;
}

/** Returns why the message would never reach eSett, and notes what is doubtful. */
export function checkProperties(
  exchange: Exchange,
  message: rhea.Message,
  { parties }: Login,
): string | undefined {
  const receiver = propertyOf(message, 'receiverCode');
  const advice = `Use one of eSett's endpoints, ${listOf(ENDPOINTS)}.`;
  if (!receiver) return `The message has no application property receiverCode. ${advice}`;
  // EDX also routes by service, as `SERVICE-NAME` or `endpoint@SERVICE-NAME`. eSett's services are not published.
  const [endpoint] = receiver.split('@');
  if (!ENDPOINTS.includes(endpoint)) {
    const problem = `The receiverCode is ${quote(receiver)}. ${advice}`;
    if (endpoint !== MISSPELLED_ENDPOINT && !endpoint.startsWith('SERVICE-')) return problem;
    exchange.addFinding('receiver', problem);
  }
  if (!propertyOf(message, 'businessType'))
    exchange.addFinding(
      'business-type',
      'The message has no application property businessType, by which EDX routes it.',
    );
  const application = propertyOf(message, 'senderApplication');
  const known = parties.flatMap(({ channels }) => channels?.amqp?.senderApplication ?? []);
  if (known.length === parties.length && known.length > 0 && !known.includes(application ?? '')) {
    exchange.addFinding(
      'sender-application',
      `The senderApplication is ${application ? quote(application) : 'missing'}, and the market has ${listOf(known.map(quote))}.`,
    );
  }
  return undefined;
}

/** What the reply queue says of a message that the outbox took. It tells nothing of the document. */
export function replyTo(message: rhea.Message, messageId: string): rhea.Message {
  const baMessageID = propertyOf(message, 'baMessageID') ?? propertyOf(message, 'baMessageId');
  const id = message.correlation_id ?? message.message_id;
  return {
    // A copy, since a slice would keep the whole message in memory.
    correlation_id: Buffer.isBuffer(id)
      ? Buffer.from(id.subarray(0, 200))
      : typeof id === 'string'
        ? id.slice(0, 200)
        : id,
    application_properties: { messageID: messageId, ...(baMessageID && { baMessageID }) },
    body: null,
  };
}

export function inboxMessage(message: Message, { code, channels }: Party): rhea.Message {
  const { content, contentType } = fileOf(message);
  return {
    durable: true,
    message_id: message.id,
    subject: message.fileName,
    content_type: contentType,
    application_properties: {
      messageID: message.id,
      baMessageID: message.id,
      businessType: message.dataFlow,
      senderCode: TEST_ENDPOINT,
      senderApplication: 'eSett',
      receiverCode: channels?.amqp?.endpointCode ?? code,
    },
    body: rhea.message.data_section(content) as unknown,
  };
}
