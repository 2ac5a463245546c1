import { codeNamed, codesLike, withNames } from '../../codes/naming.js';
import { charsetOf } from '../../input/decode.js';
import { OK } from '../../journal/entry.js';
import { quote } from '../../text/suggest.js';
import { logIn } from '../../market/logins.js';
import type { Login } from '../../market/logins.js';
import type { Exchange } from '../../exchange/exchange.js';
import { refusalOfFault } from '../../exchange/decide.js';
import { guestLogin } from '../../exchange/guest.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { Refusal } from '../../exchange/refusal.js';
import { mediaTypeOf } from '../../exchange/service.js';
import type { Conclusion, Decision, HttpRequest, HttpService, Reply } from '../../exchange/service.js';
import { whyNotInGetData } from '../../scenario/misplaced-flow.js';
import { addressingHeader, checkAddressing } from '../../soap/addressing.js';
import { MAX_ENVELOPE_ELEMENTS, checkMustUnderstand, readEnvelope } from '../../soap/envelope.js';
import type { Envelope } from '../../soap/envelope.js';
import { SoapFault } from '../../soap/fault.js';
import { ENVELOPE, MEDIA_TYPE } from '../../soap/namespaces.js';
import { readCredentials } from '../../soap/security.js';
import { decodeXml } from '../../xml/decode.js';
import { child } from '../../xml/element.js';
import { parseXml } from '../../xml/parse.js';
import { answer, planAnswer } from './answer.js';
import type { AnswerPlan } from './answer.js';
import { authoriseFlow, authoriseSender, partyOf } from './authorise.js';
import { Budget } from './budget.js';
import { badRequest, faultOf, infsFault } from './faults.js';
import type { InfsFlow } from './flow.js';
import { FLOWS, flowNamed } from './flows/index.js';
import { blameMisspelling } from './misspelling.js';
import { GET_DATA, MISPRINTED_GET_DATA } from './names.js';
import { componentsOf, readQuery } from './query.js';
import { replayGetData } from './replay.js';
import { documentReply, faultReply } from './reply.js';
import { readStatusRequest, reviewHeader } from './status-request.js';
import type { StatusRequest } from './status-request.js';
import { Usage } from './usage.js';

const MAX_REQUEST_BYTES = 1024 * 1024;
const MAX_NOTED_COMPONENTS = 50;
const FLOW_CODES = FLOWS.map(({ code }) => code);

function noteFacts({ facts, sandbox }: Exchange, request: StatusRequest): void {
  const attributes: Record<string, string[]> = {};
  for (const { name, code } of request.components.slice(0, MAX_NOTED_COMPONENTS)) {
    if (!name) continue;
    // The journal keeps these lists, and an empty one takes room for 17 at its first push.
    const codes = attributes[name] as string[] | undefined;
    if (codes) codes.push(code.slice(0, 100));
    else attributes[name] = [code.slice(0, 100)];
  }
  const first = (name: string): string | undefined => (attributes[name] as string[] | undefined)?.[0];
  const flow = first('DataFlow');
  facts.dataFlow = flow && (flowNamed(flow)?.code ?? flow);
  facts.sender = sandbox.market.byCode('parties', request.sender)?.id;
  facts.senderCode = request.sender.code;
  facts.role = request.role.code;
  facts.attributes = attributes;
  facts.period = first('TimeInterval');
  facts.documentId = request.id;
}

function authenticate(exchange: Exchange, envelope: Envelope, contentType: string): Login {
  if (checkAddressing(envelope, contentType, [GET_DATA, MISPRINTED_GET_DATA]) !== GET_DATA) {
    const message = `wsa:Action has IIInformationService, as the 2025 guide misprints it. Use ${GET_DATA}.`;
    exchange.addFinding('misprinted-action', message, child(envelope.header, 'Action')?.offset);
  }
  checkMustUnderstand(envelope);
  const credentials = readCredentials(envelope);
  exchange.facts.user = credentials.username;
  const login =
    guestLogin(exchange.sandbox, credentials.username) ?? logIn(exchange.sandbox.market, credentials);
  if (typeof login === 'string')
    throw infsFault('UnknownUserOrInvalidCredentials', login, child(envelope.header, 'Security')?.offset);
  return login;
}

function adviseOnFlow(text: string): string {
  const misplaced = !codeNamed('dataFlow', text, FLOW_CODES) && whyNotInGetData(text);
  if (misplaced) return misplaced;
  const guesses = codesLike('dataFlow', text, FLOW_CODES);
  return guesses.length > 0
    ? `Did you mean ${withNames('dataFlow', guesses)}?`
    : `Use ${withNames('dataFlow', FLOW_CODES)}.`;
}

function flowOf(request: StatusRequest, exchange: Exchange): InfsFlow {
  const [{ code, offset }] = componentsOf(request, { name: 'DataFlow', required: true, choices: FLOW_CODES });
  const flow = flowNamed(code);
  if (!flow) throw badRequest(`${quote(code)} is not a supported DataFlow.`, adviseOnFlow(code), offset);
  if (flow.code !== code)
    exchange.addFinding(
      'former-name',
      `${code} is the 2022 guide's name for this flow. Use ${flow.code}.`,
      offset,
    );
  return flow;
}

/** A GetData whose user has logged in. */
export interface GetData {
  request: StatusRequest;
  login: Login;
}

function read({ body, contentType }: HttpRequest, exchange: Exchange): GetData {
  const charset = charsetOf(contentType);
  exchange.startReading('request', body, charset);
  if (mediaTypeOf(contentType) !== MEDIA_TYPE['1.2']) {
    refuseWithStatus(
      415,
      `The Content-Type is ${quote(contentType)}. INFS speaks SOAP 1.2 only: use ${MEDIA_TYPE['1.2']}; charset=utf-8.`,
    );
  }
  const envelope = readEnvelope(parseXml(decodeXml(body, charset), MAX_ENVELOPE_ELEMENTS));
  if (envelope.version !== '1.2') {
    refuseWithStatus(
      400,
      `This is a SOAP 1.1 envelope. INFS speaks SOAP 1.2 only: use the namespace ${ENVELOPE['1.2']}.`,
    );
  }
  exchange.envelope = envelope;
  const request = readStatusRequest(envelope.operation);
  noteFacts(exchange, request);
  const login = authenticate(exchange, envelope, contentType);
  exchange.facts.sender = partyOf(login, request)?.id ?? exchange.facts.sender;
  return { request, login };
}

/** The checks, in the order in which eSett is assumed to make them. */
function checkAndPlan({ request, login }: GetData, exchange: Exchange): Decision<AnswerPlan> {
  const sender = authoriseSender(login, request);
  const flow = flowOf(request, exchange);
  authoriseFlow(sender, flow, request.role.offset);
  reviewHeader(request, exchange);
  const query = readQuery(request, flow, sender, exchange);
  flow.check?.(query, exchange);
  try {
    return { details: planAnswer(flow, query, request.id, exchange) };
  } catch (error) {
    if (!(error instanceof SoapFault)) throw error;
    // What is doubtful in the request itself comes before what its answer would hold.
    return { refusal: refusalOfFault(error), yieldsToFindings: true };
  }
}

function judge(getData: GetData, exchange: Exchange): Decision<AnswerPlan> {
  try {
    return checkAndPlan(getData, exchange);
  } catch (error) {
    throw error instanceof SoapFault ? blameMisspelling(error, getData.request.element) : error;
  }
}

async function reply(
  { refusal, details: plan }: Conclusion<GetData, AnswerPlan, void>,
  { envelope, sandbox }: Exchange,
): Promise<Reply> {
  const relatesTo = envelope && addressingHeader(envelope, 'MessageID');
  if (refusal || !plan) return faultReply(faultOf(refusal as Refusal), relatesTo);
  const { quirks } = sandbox.scenario;
  return documentReply(plan.flow.format.write(await answer(plan), quirks), relatesTo, quirks);
}

export const informationService: HttpService<GetData, AnswerPlan, void> = {
  name: 'infs',
  outcomes: { success: OK, invalidXml: 'InvalidXml', strict: 'BadRequest', failure: 'TechnicalIssue' },
  read,
  judge,
  commit(_, { details }, { sandbox, facts }) {
    if (details?.valueCount) sandbox.part(Budget).charge(facts.user ?? '', details.valueCount);
  },
  reply,
  replay: (saved, _, exchange) => replayGetData(saved, exchange),
  finish: (exchange) => exchange.sandbox.part(Usage).review(exchange),
  maxBytes: MAX_REQUEST_BYTES,
  tooLarge: 'A GetData request may have at most 1 MiB. Send fewer RequestComponents.',
  metadata: async (address, query) => (await import('./wsdl.js')).metadata(address, query),
};
