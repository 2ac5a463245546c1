import { charsetOf, decodeText } from '../../input/decode.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import { OK } from '../../journal/entry.js';
import { quote } from '../../text/suggest.js';
import { TSO } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import { logIn } from '../../market/logins.js';
import type { Login } from '../../market/logins.js';
import { hasRole } from '../../market/responsibility.js';
import type { Exchange } from '../../exchange/exchange.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { Conclusion, Decision, HttpRequest, HttpService, Reply } from '../../exchange/service.js';
import type { Message } from '../../sandbox/message.js';
import { acknowledgementRule } from '../../scenario/rules.js';
import { Schedule } from '../msgs/outbound/schedule.js';
import { fileStem, outgoingChannel } from '../msgs/outbound/send.js';
import { writeAcknowledgement } from './acknowledgement.js';
import { PLATFORM } from './names.js';
import { decisionFor, judgeSubmission, readSubmission, storeSubmission } from './submit.js';
import type { SubmittedDocument } from './submit.js';

const MAX_BYTES = 50 * 1024 * 1024;
const TOO_LARGE = `A transparency document may have at most ${MAX_BYTES / 1024 / 1024} MB. Send it in parts.`;
const CHALLENGE = { 'www-authenticate': 'Basic realm="transparency", charset="UTF-8"' };

export const tsosAmong = (parties: readonly Party[]): Party[] =>
  parties.filter((party) => hasRole(party, TSO));

/** Returns why not, in words that hold no part of the header but the username. */
function authenticate({ sandbox, facts }: Exchange, authorization: unknown): Login | string {
  const [, encoded] = /^Basic +([A-Za-z0-9+/]+=*)$/i.exec(String(authorization)) ?? [];
  if (!encoded) return 'Log in with HTTP Basic authentication, as a TSO such as tso-fi.';
  const bytes = Buffer.from(encoded, 'base64');
  // Python's requests and older .NET clients encode a login as Latin-1.
  const login = decodeText(bytes, ['utf-8']) ?? bytes.toString('latin1');
  const colon = login.indexOf(':');
  if (colon < 0) return 'A Basic login is the Base64 of username:password, and this one has no colon.';
  facts.user = login.slice(0, colon);
  return logIn(sandbox.market, { username: facts.user, password: login.slice(colon + 1) });
}

function read({ body, contentType, headers }: HttpRequest, exchange: Exchange): Promise<SubmittedDocument> {
  const login = authenticate(exchange, headers.authorization);
  if (typeof login === 'string') refuseWithStatus(401, login, CHALLENGE);
  const tsos = tsosAmong(login.parties);
  if (tsos.length === 0)
    refuseWithStatus(403, `${quote(login.username)} acts for no TSO. Log in as one, such as tso-fi.`);
  return readSubmission(exchange, tsos, body, charsetOf(contentType));
}

function acknowledgementOf(
  { id, inspection: { header }, sender, tsos }: SubmittedDocument,
  objections: Objection[],
  exchange: Exchange,
): string {
  const places = exchange.placesOf(objections.map(({ where }) => where));
  return writeAcknowledgement({
    id,
    now: exchange.sandbox.clock.now(),
    to: sender ?? tsos[0],
    header,
    objections: objections.map((it, index) => ({ ...it, line: places[index]?.line })),
  });
}

/** A response comes only once, so the second of a doubled acknowledgement goes where those of uploads go. */
function postCopy(
  { id, sender, tsos }: SubmittedDocument,
  { content, acknowledgement }: Pick<Message, 'content' | 'acknowledgement'>,
  { sandbox, respond }: Exchange,
): void {
  const { kind, delayMs } = acknowledgementRule(respond);
  if (kind !== 'doubled') return;
  const to = sender ?? tsos[0];
  const fileName = `${fileStem(sandbox.clock.now(), 'ACK', to.code, id, PLATFORM.code)}.xml`;
  const channel = outgoingChannel(to);
  sandbox.mailboxes.post({
    id,
    party: to.id,
    dataFlow: 'ACK',
    fileName,
    inReplyTo: id,
    acknowledgement,
    content,
    channel,
    delayMs,
  });
}

function finish({ sandbox, respond }: Exchange): void {
  if (acknowledgementRule(respond).kind !== 'doubled') return;
  sandbox.emit('mail');
  sandbox.part(Schedule).wake();
}

/** The acknowledgement is written first, so that nothing is left to fail once the document is stored. */
function commit(
  document: SubmittedDocument,
  { acknowledgement: verdict, details = [] }: Decision<Objection[]>,
  exchange: Exchange,
): string {
  const acknowledgement = acknowledgementOf(document, details, exchange);
  exchange.sandbox.database.transaction(() => {
    if (verdict === 'accepted') storeSubmission(document, exchange);
    postCopy(document, { content: acknowledgement, acknowledgement: verdict }, exchange);
  });
  exchange.result.messageId = document.id;
  return acknowledgement;
}

/** The acknowledgement is the response, so what a rule does to the one it does to the other. */
function reply(
  { request, details = [], receipt }: Conclusion<SubmittedDocument, Objection[], string>,
  exchange: Exchange,
): Reply {
  const { kind, delayMs } = acknowledgementRule(exchange.respond);
  if (kind === 'missing' || !request) {
    exchange.result.explanation ??= exchange.ruleExplanation;
    return { status: 202, body: '', lateMs: delayMs };
  }
  const body = receipt ?? acknowledgementOf(request, details, exchange);
  return { status: 200, contentType: 'application/xml; charset=utf-8', body, lateMs: delayMs };
}

export const transparencyService: HttpService<SubmittedDocument, Objection[], string> = {
  name: 'transparency',
  outcomes: { success: OK, invalidXml: 'HTTP 400', failure: 'HTTP 500' },
  read,
  judge: judgeSubmission,
  reject: (_, objection) => decisionFor([objection]),
  commit,
  reply,
  finish,
  maxBytes: MAX_BYTES,
  tooLarge: TOO_LARGE,
};
