import { httpInput, runExchange } from '../exchange/run.js';
import { InputError } from '../input/input-error.js';
import type { JournalEntry } from '../journal/entry.js';
import { MAX_BODY_BYTES } from '../journal/journal.js';
import { passwordOf } from '../market/logins.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { loadService } from '../services/load.js';
import { serviceNamed } from '../services/registry.js';
import type { ServiceName } from '../services/registry.js';
import { MASK } from '../text/redact.js';
import { quote } from '../text/suggest.js';
import { formatSeconds } from '../time/iso.js';
import { XmlError } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { parseXml } from '../xml/parse.js';
import { keepResponse, outcomeOf } from './by-hand.js';
import { ControlError } from './route.js';
import type { OutcomeView } from './views.js';

/** What is to differ from the request in the journal. */
export interface Edits {
  body?: string;
  /** For a GET, what follows the service's address, such as `/EXP14/Prices?mba=…`. */
  target?: string;
  contentType?: string;
  /** For a login by HTTP Basic authentication. A SOAP request has its username in the body. */
  user?: string;
  password?: string;
  renewTimestamp?: boolean;
}

const FAILED_LOGINS = ['UnknownUserOrInvalidCredentials', 'FailedAuthentication', 'HTTP 401'];

// The body is edited as text, since it may be ill-formed and must otherwise arrive as it was written.
const startTag = (name: string): string => String.raw`<(?:[\w.-]{1,99}:)?${name}(?:\s[^<>]{0,2000})?>`;
const MASKED_PASSWORD = new RegExp(String.raw`(${startTag('Password')})\*{${MASK.length}}`);
const USERNAME = new RegExp(`${startTag('Username')}([^]{0,2000}?)</`);
const TIMESTAMP = new RegExp(String.raw`${startTag('Timestamp')}[^]{0,2000}?Timestamp\s*>`);
const TIME = /(?<=>)\s*\d{4}-\d\d-\d\dT[^<]*/g;

/** Moves a WS-Security Timestamp to the real time, and keeps its length. */
function withNewTimestamp(body: string): string {
  return body.replace(TIMESTAMP, (timestamp) => {
    let shift: number | undefined;
    return timestamp.replace(TIME, (text) => {
      const time = Date.parse(text.trim());
      return Number.isNaN(time) ? text : formatSeconds(time + (shift ??= Date.now() - time));
    });
  });
}

/** The market's password stands in for a masked one, unless that would hide that the client's own was wrong. */
function passwordFor({ market }: Sandbox, entry: JournalEntry, user: string, given?: string): string {
  if (given !== undefined) return given;
  if (user === entry.user && !entry.rule && FAILED_LOGINS.includes(entry.outcome)) {
    const message = `the login of ${quote(user)} failed, and the journal does not keep passwords. Give the password to try`;
    throw new InputError({ field: 'password', message });
  }
  // The service says that a user is unknown, as it would to a client.
  return passwordOf(market, user, entry.service === 'msgs' ? 'webservice' : undefined) ?? MASK;
}

function usernameIn(body: string): string {
  const written = USERNAME.exec(body)?.[1] ?? '';
  try {
    return parseXml(`<name>${written}</name>`).text;
  } catch (error) {
    // The service will say what is wrong with it.
    if (error instanceof XmlError) return written;
    throw error;
  }
}

function serviceOf({ id, service, channel, url }: JournalEntry): ServiceName {
  if (service !== 'mock' && url && (channel === 'webservice' || channel === 'manual')) return service;
  throw new ControlError(
    400,
    `Exchange ${id} did not come over HTTP. To send a document again, POST it to /__mock/messages/inbound.`,
  );
}

function urlOf(entry: JournalEntry, target: string | undefined): string {
  const { method, url = '' } = entry;
  if (target === undefined) return url;
  if (method !== 'GET')
    throw new InputError({ field: 'target', message: 'is only for a GET. Change the body' });
  const [path] = serviceNamed(serviceOf(entry)).paths;
  // Searched from the end of the host's name, which may begin as the path does.
  const start = url.toLowerCase().indexOf(path.toLowerCase(), url.indexOf('//') + 2);
  return url.slice(0, start + path.length) + target;
}

/** Takes a request from the journal through its service again, on the channel `manual`. */
export async function resend(sandbox: Sandbox, entry: JournalEntry, edits: Edits): Promise<OutcomeView> {
  const { signal } = sandbox;
  const { request } = entry;
  const url = urlOf(entry, edits.target);
  const { service } = await loadService(serviceOf(entry));
  if (request.truncated && edits.body === undefined)
    throw new InputError({
      field: 'body',
      message: 'the journal has only the start of this request. Give the whole body',
    });

  const written = edits.body ?? request.body ?? '';
  const text = (edits.renewTimestamp === false ? written : withNewTimestamp(written)).replace(
    MASKED_PASSWORD,
    (_, tag: string) => tag + escapeXml(passwordFor(sandbox, entry, usernameIn(written), edits.password)),
  );
  // The journal has the body as text, whatever encoding it came in.
  const contentType = (edits.contentType ?? request.contentType ?? '').replace(
    /charset=[^;]*/i,
    'charset=utf-8',
  );
  const body = Buffer.from(text.replace(/^(\s*<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[\w.:-]+/i, '$1UTF-8'));

  const headers: Record<string, string> = contentType ? { 'content-type': contentType } : {};
  const hadBasicLogin = request.headers?.some(
    ({ name, value }) => /^authorization$/i.test(name) && /^basic /i.test(value),
  );
  const user = edits.user ?? (hadBasicLogin ? entry.user : undefined);
  if (user !== undefined) {
    const login = `${user}:${passwordFor(sandbox, entry, user, edits.password)}`;
    headers.authorization = `Basic ${Buffer.from(login).toString('base64')}`;
  }

  const run = await runExchange(service, sandbox, httpInput({ body, contentType, headers }), {
    channel: 'manual',
    url,
    signal,
  });
  sandbox.journal.keepHeaders(run.entry, 'request', Object.entries(headers).flat());
  await keepResponse(sandbox, run, MAX_BODY_BYTES);
  return outcomeOf(run.entry);
}
