import { charsetOf } from '../../input/decode.js';
import { quote } from '../../text/suggest.js';
import type { Exchange } from '../../exchange/exchange.js';
import { mediaTypeOf } from '../../exchange/service.js';
import type { HttpRequest, HttpService, Reply } from '../../exchange/service.js';
import { fails } from '../../scenario/rules.js';
import { MEDIA_TYPE } from '../../soap/namespaces.js';
import { contentTypeOf } from '../../soap/write.js';
import { codeIn } from '../../market/code-in.js';
import { actsFor, identify, recipientOf, refuseIfStrict, review } from './admit.js';
import type { Senders } from './admit.js';
import { DataSets } from './data-sets.js';
import { ElhubFault, faultOf, writeFault } from './fault.js';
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

/** The id of the data set that an acknowledgement is for. */
function acknowledged(exchange: Exchange, request: Request, { physical }: Senders): string {
  const { sandbox } = exchange;
  const { text, line } = request.get('PayloadResponseEvent', 'OriginalBusinessDocumentReference');
  const dataSet = sandbox.part(DataSets).find(text);
  const supplier = dataSet && sandbox.market.get('parties', dataSet.supplier);
  if (!supplier || !actsFor(sandbox.market, physical, supplier)) {
    const advice = 'Use the Identification of the PollForDataResponse, and not that of a document in it.';
    throw new ElhubFault(
      'UUID',
      `OriginalBusinessDocumentReference ${text} is no poll result of this sender.`,
      line,
      advice,
    );
  }
  if (!dataSet.isOpen)
    exchange.addAdvice('acknowledged-again', `The data set ${text} was already acknowledged.`);
  return (exchange.result.messageId = text);
}

/** Elhub's checks, in an order that is assumed. */
async function answer(
  exchange: Exchange,
  { body, contentType, headers }: HttpRequest,
): Promise<Reply['body']> {
  if (mediaTypeOf(contentType) !== MEDIA_TYPE['1.1'])
    throw new ElhubFault(
      'Other',
      `The Content-Type is ${quote(contentType)}. Elhub speaks SOAP 1.1: use ${MEDIA_TYPE['1.1']}.`,
    );
  const request = readRequest(exchange, body, charsetOf(contentType));
  const senders = identify(exchange, request);
  const respond = exchange.tryRules();
  const forced =
    respond.fault && new ElhubFault('System', respond.message, undefined, exchange.ruleExplanation);
  const takesEffect = !fails(respond) || respond.processed;
  if (forced && !takesEffect) throw forced;

  const dataSets = exchange.sandbox.part(DataSets);
  const { dataFlow } = request.operation;
  const id = request.get('Header', 'Identification');
  const action = String(headers.soapaction ?? '').replaceAll('"', '');
  review(exchange, request);
  if (action && action !== dataFlow)
    exchange.addFinding('odd-action', `SOAPAction is ${quote(action)}. Use ${dataFlow}.`);
  if (dataSets.hasSeenRequest(id.text))
    exchange.addFinding(
      'reused-id',
      `An earlier request had the Identification ${id.text}. Make a new UUID for each.`,
      id.line,
    );
  refuseIfStrict(exchange);

  const dataSet = request.operation === POLL ? undefined : acknowledged(exchange, request, senders);
  if (takesEffect) dataSets.rememberRequest(id.text);
  if (takesEffect && dataSet) dataSets.acknowledge(dataSet);
  if (forced) throw forced;
  return dataSet ? EMPTY_BODY : poll(exchange, request, senders);
}

async function handle(exchange: Exchange, request: HttpRequest): Promise<Reply> {
  const contentType = contentTypeOf('1.1');
  try {
    return { status: 200, contentType, body: await answer(exchange, request) };
  } catch (error) {
    const fault = faultOf(error);
    exchange.conclude(fault.name, fault.message, fault.line);
    return { status: 500, contentType, body: writeFault(fault, exchange.sandbox.clock.now()) };
  }
}

export const elhubService: HttpService = {
  name: 'elhub',
  // Up to here, a request that is too large still gets a fault.
  maxBytes: 1024 * 1024,
  tooLarge: REQUEST_TOO_LARGE,
  handle,
};
