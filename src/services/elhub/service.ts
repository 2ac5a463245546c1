import { charsetOf } from '../../input/decode.js';
import { quote } from '../../text/suggest.js';
import type { Exchange } from '../../exchange/exchange.js';
import { inFreshEnvelope } from '../../exchange/replay.js';
import { mediaTypeOf } from '../../exchange/service.js';
import type { Conclusion, Decision, HttpRequest, HttpService, Reply } from '../../exchange/service.js';
import { OK } from '../../journal/entry.js';
import { SoapFault } from '../../soap/fault.js';
import { MEDIA_TYPE } from '../../soap/namespaces.js';
import { contentTypeOf } from '../../soap/write.js';
import { codeIn } from '../../market/code-in.js';
import { actsFor, identify, recipientOf, review } from './admit.js';
import type { Senders } from './admit.js';
import { DataSets } from './data-sets.js';
import { ElhubFault, writeFault } from './fault.js';
import { ELHUB_FAULT } from './index.js';
import { BALANCE_SUPPLIER, POLL } from './names.js';
import { accountsOf } from './reconcile.js';
import { REQUEST_TOO_LARGE, readRequest } from './request.js';
import type { Request } from './request.js';
import { EMPTY_BODY, NO_DATA, writeDataSet } from './write.js';

async function poll(exchange: Exchange, request: Request, { party }: Senders): Promise<Reply['body']> {
  const { sandbox } = exchange;
  const role = request.find('Payload', 'EnergyBusinessProcessRole')?.text ?? BALANCE_SUPPLIER;
  if (role !== BALANCE_SUPPLIER) {
    exchange.addAdvice(
      'nothing-to-poll',
      `The payload asks for the role ${role}. The mock has data for ${BALANCE_SUPPLIER} alone.`,
    );
    return NO_DATA;
  }
  const dataSet = await sandbox.part(DataSets).offer(party);
  exchange.signal.throwIfAborted();
  if (dataSet) {
    exchange.result.messageId = dataSet.id;
    return writeDataSet(dataSet, recipientOf(request).text, codeIn(party, 'A10')?.code ?? '');
  }
  if (accountsOf(sandbox.market, party).length === 0)
    exchange.addAdvice(
      'nothing-to-poll',
      `${party.id} is not a retailer with consumption or production in a Norwegian MGA, so it gets no data.`,
    );
  return NO_DATA;
}

/** The details are the id of the data set that the acknowledgement is for. */
function judgeAcknowledgement(exchange: Exchange, request: Request, { physical }: Senders): Decision<string> {
  const { sandbox } = exchange;
  const { text, offset } = request.get('PayloadResponseEvent', 'OriginalBusinessDocumentReference');
  const dataSet = sandbox.part(DataSets).find(text);
  const supplier = dataSet && sandbox.market.get('parties', dataSet.supplier);
  if (!supplier || !actsFor(sandbox.market, physical, supplier)) {
    const advice = 'Use the Identification of the PollForDataResponse, and not that of a document in it.';
    const { refusal } = new ElhubFault(
      'UUID',
      `OriginalBusinessDocumentReference ${text} is no poll result of this sender.`,
      offset,
      advice,
    );
    return { refusal, yieldsToFindings: true };
  }
  if (!dataSet.isOpen)
    exchange.addAdvice('acknowledged-again', `The data set ${text} was already acknowledged.`);
  return { details: text };
}

/** A request whose senders are known. */
interface Call {
  request: Request;
  senders: Senders;
  /** The SOAPAction header. */
  action: string;
}

/** Elhub has one fault, so that of SOAP itself becomes it too. */
export async function readCall(
  exchange: Exchange,
  ...input: [Buffer, string?, boolean?]
): Promise<Omit<Call, 'action'>> {
  try {
    const request = await readRequest(exchange, ...input);
    return { request, senders: identify(exchange, request) };
  } catch (error) {
    throw error instanceof SoapFault ? new ElhubFault('Other', error.message, error.parts.offset) : error;
  }
}

async function read({ body, contentType, headers }: HttpRequest, exchange: Exchange): Promise<Call> {
  exchange.startReading('request', body, charsetOf(contentType));
  if (mediaTypeOf(contentType) !== MEDIA_TYPE['1.1'])
    throw new ElhubFault(
      'Other',
      `The Content-Type is ${quote(contentType)}. Elhub speaks SOAP 1.1: use ${MEDIA_TYPE['1.1']}.`,
    );
  const action = String(headers.soapaction ?? '').replaceAll('"', '');
  return { ...(await readCall(exchange, body, charsetOf(contentType))), action };
}

/** Elhub's checks, in an order that is assumed. */
function judge({ request, senders, action }: Call, exchange: Exchange): Decision<string> {
  const { dataFlow } = request.operation;
  const id = request.get('Header', 'Identification');
  review(exchange, request);
  if (action && action !== dataFlow)
    exchange.addFinding('odd-action', `SOAPAction is ${quote(action)}. Use ${dataFlow}.`);
  if (exchange.sandbox.part(DataSets).hasSeenRequest(id.text))
    exchange.addFinding(
      'reused-id',
      `An earlier request had the Identification ${id.text}. Make a new UUID for each.`,
      id.offset,
    );
  return request.operation === POLL ? {} : judgeAcknowledgement(exchange, request, senders);
}

function commit(
  { request }: Call,
  { refusal, details: dataSet }: Decision<string>,
  exchange: Exchange,
): void {
  if (refusal) return;
  const { sandbox, result } = exchange;
  const dataSets = sandbox.part(DataSets);
  sandbox.database.transaction(() => {
    dataSets.rememberRequest(request.get('Header', 'Identification').text);
    if (dataSet) dataSets.acknowledge(dataSet);
  });
  result.messageId = dataSet;
}

/** A poll works out its data set here, as that takes time. The set is then kept, so that it is offered again unchanged. */
async function reply(
  { request: call, refusal, details: dataSet }: Conclusion<Call, string, void>,
  exchange: Exchange,
): Promise<Reply> {
  const contentType = contentTypeOf('1.1');
  if (refusal) return { status: 500, contentType, body: writeFault(refusal, exchange.sandbox.clock.now()) };
  const body = dataSet || !call ? EMPTY_BODY : await poll(exchange, call.request, call.senders);
  return { status: 200, contentType, body };
}

export const elhubService: HttpService<Call, string, void> = {
  name: 'elhub',
  outcomes: { success: OK, invalidXml: ELHUB_FAULT, strict: ELHUB_FAULT, failure: ELHUB_FAULT },
  read,
  judge,
  commit,
  reply,
  replay: ({ text, body }) => inFreshEnvelope('1.1', [], body ?? { xml: text.replace(/^<\?xml[^>]*>/, '') }),
  // Up to here, a request that is too large still gets a fault.
  maxBytes: 1024 * 1024,
  tooLarge: REQUEST_TOO_LARGE,
  metadata: async (address, query) => (await import('./wsdl.js')).wsdl.metadata(address, query),
};
