import { charsetOf, decodeText } from '../../input/decode.js';
import { messageOf } from '../../input/input-error.js';
import { quote } from '../../text/suggest.js';
import { TSO } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import { logIn } from '../../market/logins.js';
import type { Login } from '../../market/logins.js';
import { hasRole } from '../../market/responsibility.js';
import type { Exchange } from '../../exchange/exchange.js';
import { httpRefusal } from '../../exchange/service.js';
import type { HttpRequest, HttpService, Reply } from '../../exchange/service.js';
import { acknowledgementRule } from '../../scenario/rules.js';
import { writeAcknowledgement } from './acknowledgement.js';
import type { TransparencyAnswer } from './acknowledgement.js';
import { describe } from './review.js';
import { submit } from './submit.js';

const MAX_BYTES = 50 * 1024 * 1024;
const TOO_LARGE = `A transparency document may have at most ${MAX_BYTES / 1024 / 1024} MB. Send it in parts.`;
const CHALLENGE = { 'www-authenticate': 'Basic realm="transparency", charset="UTF-8"' };

const tsosAmong = (parties: readonly Party[]): Party[] => parties.filter((party) => hasRole(party, TSO));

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

/** The acknowledgement is the response, so what a rule does to the one it does to the other. */
function acknowledge(exchange: Exchange, answer: TransparencyAnswer): Reply {
  const { kind, delayMs } = acknowledgementRule(exchange.respond);
  if (delayMs > 0) exchange.respond = { ...exchange.respond, delay: `${delayMs}ms` };
  if (kind === 'doubled')
    exchange.addAdvice(
      'not-doubled',
      'The acknowledgement is the HTTP response here, so a rule cannot double it.',
    );
  if (kind === 'missing') {
    exchange.result.explanation ??= exchange.ruleExplanation;
    return { status: 202, body: '' };
  }
  return { status: 200, contentType: 'application/xml; charset=utf-8', body: writeAcknowledgement(answer) };
}

async function handle(exchange: Exchange, { body, contentType, headers }: HttpRequest): Promise<Reply> {
  const login = authenticate(exchange, headers.authorization);
  if (typeof login === 'string') return { ...httpRefusal(exchange, 401, login), headers: CHALLENGE };
  const tsos = tsosAmong(login.parties);
  if (tsos.length === 0)
    return httpRefusal(
      exchange,
      403,
      `${quote(login.username)} acts for no TSO. Log in as one, such as tso-fi.`,
    );
  try {
    return acknowledge(exchange, await submit(exchange, tsos, body, charsetOf(contentType)));
  } catch (error) {
    return httpRefusal(exchange, 500, `The mock itself failed: ${messageOf(error)}`);
  }
}

/** The errors of a file that comes without a login, and so from whichever TSO it names. */
export async function checkDocument(
  exchange: Exchange,
  bytes: Buffer,
): Promise<{ line?: number; message: string }[]> {
  if (bytes.length > MAX_BYTES) return [{ message: TOO_LARGE }];
  const { objections } = await submit(exchange, tsosAmong(exchange.sandbox.market.all('parties')), bytes);
  return objections.map((it) => ({ line: it.line, message: describe(it) }));
}

export const transparencyService: HttpService = {
  name: 'transparency',
  maxBytes: MAX_BYTES,
  tooLarge: TOO_LARGE,
  handle,
};
