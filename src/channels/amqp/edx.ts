// The application properties of ECP and EDX, on the way to eSett and from it.
import type rhea from 'rhea';
import { listOf, quote } from '../../text/suggest.js';
import type { Party } from '../../market/entities.js';
import type { Login } from '../../market/logins.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Message } from '../../sandbox/message.js';
import { fileOf } from '../outgoing.js';
import type { Product } from './addresses.js';

const TEST_ENDPOINT = '44V000000000028C';
const ENDPOINTS = [TEST_ENDPOINT, '44V000000000029A'];
/** The guidelines drop a zero from the production endpoint. */
const MISSPELLED_ENDPOINT = '44V00000000029A';

/** The property by which a message is routed. */
const TYPE_PROPERTY = { edx: 'businessType', ecp: 'messageType' };
/** Energinet sends merged production, which is RECI here, under a type of its own. */
const FLOW_ALIASES: Partial<Record<string, string>> = { MEPI: 'RECI' };

const DATA_SECTION = 0x75;

function propertyOf({ application_properties: properties }: rhea.Message, name: string): string | undefined {
  const value: unknown = properties?.[name];
  return (typeof value === 'string' && value.slice(0, 200)) || undefined;
}

export const businessMessageIdOf = (message: rhea.Message): string | undefined =>
  propertyOf(message, 'baMessageID') ?? propertyOf(message, 'baMessageId');

/** Data sections, or a value of bytes or text. */
export function payloadOf(message: rhea.Message): Buffer | string | undefined {
  const body: unknown = message.body;
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body;
  const { typecode, content } = (body ?? {}) as { typecode?: number; content?: unknown };
  const pieces = [content].flat();
  if (typecode !== DATA_SECTION || !pieces.every((it) => Buffer.isBuffer(it))) return undefined;
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

/** Returns why the message would never reach eSett, and notes what is doubtful. */
export function checkProperties(
  exchange: Exchange,
  message: rhea.Message,
  product: Product,
  { parties }: Login,
): string | undefined {
  const receiver = propertyOf(message, 'receiverCode');
  const advice = `Use one of eSett's endpoints, ${listOf(ENDPOINTS)}.`;
  if (!receiver) return `The message has no application property receiverCode. ${advice}`;
  // EDX also routes by service, as `SERVICE-NAME` or `endpoint@SERVICE-NAME`. eSett's services are not published.
  const endpoint = product === 'edx' ? receiver.split('@')[0] : receiver;
  if (!ENDPOINTS.includes(endpoint)) {
    const problem = `The receiverCode is ${quote(receiver)}. ${advice}`;
    const isService = product === 'edx' && endpoint.startsWith('SERVICE-');
    if (endpoint !== MISSPELLED_ENDPOINT && !isService) return problem;
    exchange.addFinding('receiver', problem);
  }
  if (!propertyOf(message, TYPE_PROPERTY[product]))
    exchange.addFinding(
      'business-type',
      `The message has no application property ${TYPE_PROPERTY[product]}, by which ${product.toUpperCase()} routes it.`,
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

/** For a document whose flow is known. eSett publishes no list of types, so a doubtful one only gets advice. */
export function adviseOnType(exchange: Exchange, message: rhea.Message, product: Product): void {
  const { dataFlow } = exchange.facts;
  const type = propertyOf(message, TYPE_PROPERTY[product]) ?? '';
  const [, prefix, named] = /^(NBS-)?([A-Z]{4})$/.exec(type) ?? [];
  const isDoubtful = prefix ? (FLOW_ALIASES[named] ?? named) !== dataFlow : type === dataFlow;
  if (dataFlow && isDoubtful)
    exchange.addAdvice(
      'business-type',
      `The ${TYPE_PROPERTY[product]} is ${quote(type)}, and the document's flow is ${dataFlow}. The types known to be in use would make that NBS-${dataFlow}. Ask eSett for yours.`,
    );
}

/** All of a message in the inbox but its body. */
export function inboxHeading(
  message: Message,
  { code, channels }: Party,
  product: Product,
): Omit<rhea.Message, 'body'> {
  return {
    durable: true,
    message_id: message.id,
    subject: message.fileName,
    content_type: fileOf(message).contentType,
    application_properties: {
      messageID: message.id,
      baMessageID: message.id,
      [TYPE_PROPERTY[product]]: `${channels?.amqp?.businessTypePrefix ?? ''}${message.dataFlow}`,
      senderCode: TEST_ENDPOINT,
      senderApplication: 'eSett',
      receiverCode: channels?.amqp?.endpointCode ?? code,
    },
  };
}
