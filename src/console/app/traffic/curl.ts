import type { JournalEntry, MarketJson, UserView } from '../types.js';

export const MASKED = /(?<=Password(?:\s[^<]*)?>)\*{8}/i;
const VARIABLE = '"$ESETT_PASSWORD"';
/** Stops the command before curl starts. */
const GUARD = ': "${ESETT_PASSWORD:?set it to the password of the login}" &&\n';
const FAILED_LOGINS = ['UnknownUserOrInvalidCredentials', 'FailedAuthentication', 'HTTP 401'];

export const hasFailedLogin = ({ outcome, rule }: JournalEntry): boolean =>
  !rule && FAILED_LOGINS.includes(outcome);

export const isHttp = ({ channel, url }: JournalEntry): boolean =>
  (channel === 'webservice' || channel === 'manual') && url !== undefined;

export const hasWholeBody = ({ request }: JournalEntry): boolean =>
  !request.truncated && (Boolean(request.body) || request.bytes === 0);

/** A word for a POSIX shell. Control characters are spelled out, since a terminal would act on them. */
function quoted(text: string): string {
  const spelled = (character: string): string =>
    `'"$(printf '\\${character.charCodeAt(0).toString(8).padStart(3, '0')}')"'`;
  return `'${text.replaceAll("'", `'\\''`).replace(/(?![\n\x80-\x9f])\p{Cc}/gu, spelled)}'`;
}

/** The journal masks passwords. Where the client can only have sent the stock one, it is put back. */
export function stockPasswordOf(
  { user, service, outcome }: JournalEntry,
  users: UserView[],
  market: MarketJson,
): string | undefined {
  const hasOwnLogin = Object.values(market.parties ?? {}).some(
    ({ channels }) =>
      (channels as { webservice?: { username?: string } } | undefined)?.webservice?.username === user,
  );
  if (FAILED_LOGINS.includes(outcome) || (service === 'msgs' && hasOwnLogin)) return undefined;
  return users.find(({ id }) => id === user)?.password;
}

/** Only the headers that the services read. curl writes those of the transport itself. */
function optionsOf({ service, user, request }: JournalEntry, password: string): string[] {
  // The journal has the body as text, whatever encoding it came in.
  const contentType = (request.contentType ?? '').replace(/charset=[^;]*/i, 'charset=utf-8');
  return [
    `-H ${quoted(`Content-Type: ${contentType}`)}`,
    ...(service === 'transparency' && user ? [`-u ${quoted(`${user}:`)}${password}`] : []),
  ];
}

/** The body goes through printf, which is built into the shell and so has no limit on its length. */
export function curlOf(entry: JournalEntry, stockPassword: string | undefined): string {
  if (entry.method === 'GET') return `curl -sS -i -g ${quoted(entry.url ?? '')}`;
  const password = stockPassword ? quoted(stockPassword) : VARIABLE;
  const parts = (entry.request.body ?? '').replaceAll('\r\n', '\n').split(MASKED);
  const body = stockPassword ? quoted(parts.join(stockPassword)) : parts.map(quoted).join(VARIABLE);
  const options = optionsOf(entry, password).join(' ');
  const command = `printf %s ${body} |\n  curl -sS -i ${quoted(entry.url ?? '')} ${options} --data-binary @-`;
  return (command.includes(VARIABLE) ? GUARD : '') + command;
}
