import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { SMTPServer } from 'smtp-server';
import type { SMTPServerSession } from 'smtp-server';
import type { Run } from '../../exchange/run.js';
import { ROOT } from '../../sandbox/sandbox.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE } from '../../services/msgs/intake.js';
import { CUT_OFF, FAILED, NOT_TAKEN, OVERSIZED, CHANNEL_STALL_MS, noSandbox } from '../gateway.js';
import type { Acceptor, Gateway } from '../gateway.js';
import { answerOf } from '../transfer-answer.js';
import type { ClientConnection } from '../transfer-answer.js';
import { OVER_BUDGET } from '../../input/memory-budget.js';
import type { Claim } from '../../input/memory-budget.js';
import { attachmentOf } from './attachment.js';
import { loggerOfRefusals } from './protocol-errors.js';
import type { Conversation } from './protocol-errors.js';

/** Base64 and its line ends make a document 1.37 times as long. */
const MAX_MAIL_BYTES = 1.6 * MAX_DOCUMENT_BYTES;
const MAX_RECIPIENTS = 100;
/** What RFC 5321 asks a server to wait for the next command. */
const IDLE_MS = 5 * 60_000;

const reply = (responseCode: number, text: string): Error => Object.assign(new Error(text), { responseCode });
const tooLarge = (): Error => reply(552, 'Message exceeds the maximum size');
const tryLater = (): Error => reply(451, 'Local error in processing, try again later');
const noMailbox = (): Error => reply(550, 'Mailbox unavailable');

/** The id in a recipient such as `esett+ID@example.com`, or else in the client's greeting, `sandbox-ID`. */
function sandboxIdOf({ hostNameAppearsAs }: SMTPServerSession, recipients: { address: string }[]): string {
  const tagged = recipients.map(({ address }) => /\+([\da-f]{16})@/i.exec(address)).find(Boolean);
  return (tagged ?? /^sandbox-([\da-f]{16})$/i.exec(hostNameAppearsAs || ''))?.[1].toLowerCase() ?? ROOT;
}

interface Line extends ClientConnection, Conversation {
  session?: SMTPServerSession;
  leave(): void;
}

type Lost = [outcome: string, explanation: string];

/** A mail that does not fit is read to its end and dropped, so that the client gets to see the refusal. */
async function collect(stream: Readable, claim: Claim, socket: Socket): Promise<Buffer | Lost> {
  let pieces: Buffer[] = [];
  let bytes = 0;
  let lost: Lost | undefined;
  let cause = 'The client went away';
  const stall = setTimeout(() => {
    cause = `The transfer stalled for ${CHANNEL_STALL_MS / 1000} s`;
    socket.destroy();
  }, CHANNEL_STALL_MS);
  try {
    for await (const piece of stream as AsyncIterable<Buffer>) {
      stall.refresh();
      bytes += piece.length;
      lost ??=
        bytes > MAX_MAIL_BYTES ? [OVERSIZED, TOO_LARGE] : claim(bytes) ? undefined : [FAILED, OVER_BUDGET];
      if (lost) claim((pieces = []).length);
      else pieces.push(piece);
    }
    return lost ?? Buffer.concat(pieces);
  } catch {
    return [CUT_OFF, `${cause} after ${bytes} bytes of the mail. Nothing was processed.`];
  } finally {
    clearTimeout(stall);
  }
}

/** Takes mail for any recipient, with any login or none. Nothing is ever passed on. */
export function openMail(gateway: Gateway, { cert, key }: { cert: string; key: string }): Acceptor {
  const lines = new Map<string, Line>();
  let connections = 0;

  function sandboxOf(session: SMTPServerSession, recipients: { address: string }[]): Sandbox | undefined {
    const id = sandboxIdOf(session, recipients);
    const sandbox = gateway.sandboxes.get(id);
    if (!sandbox) gateway.explain({}, 'DIRECTION_UNRESOLVED', noSandbox(id));
    return sandbox;
  }

  function checkRecipient(recipient: { address: string }, session: SMTPServerSession): Error | undefined {
    const { mailFrom, rcptTo } = session.envelope;
    const sandbox = sandboxOf(session, [...rcptTo, recipient]);
    if (!sandbox) return noMailbox();
    if (rcptTo.length >= MAX_RECIPIENTS) {
      gateway.explain({ sandbox }, NOT_TAKEN, `A mail may have ${MAX_RECIPIENTS} recipients. One is enough.`);
      return reply(452, 'Too many recipients');
    }
    // An announced size is refused here, since only the recipient tells whose journal should say why.
    if (!(mailFrom && mailFrom.args && Number(mailFrom.args.SIZE) > MAX_MAIL_BYTES)) return undefined;
    gateway.explain({ sandbox }, OVERSIZED, TOO_LARGE);
    return tooLarge();
  }

  async function receive(stream: Readable, session: SMTPServerSession): Promise<Error | undefined> {
    const { rcptTo } = session.envelope;
    const [sandbox, line] = [sandboxOf(session, rcptTo), lines.get(session.id)];
    if (!sandbox || !line) return noMailbox();
    const transfer = { url: `mailto:${rcptTo[0].address}`, signal: sandbox.signal };
    let run: Run;
    const [release, claim] = [gateway.sandboxes.hold(sandbox), gateway.budget.claim()];
    try {
      const raw = await collect(stream, claim, line.socket);
      if (Array.isArray(raw)) {
        gateway.explain({ sandbox }, ...raw, transfer);
        return raw[0] === OVERSIZED ? tooLarge() : tryLater();
      }
      run = await gateway.receive({ sandbox }, transfer, (exchange) => attachmentOf(exchange, raw));
    } finally {
      claim(0);
      release();
    }
    const answer = await answerOf(run, line);
    if (answer !== 'taken') return answer === 'denied' ? reply(550, 'Delivery not authorized') : tryLater();
    return run.entry.outcome === OVERSIZED ? tooLarge() : undefined;
  }

  function explained({ id }: SMTPServerSession, refusal: Error | undefined): Error | undefined {
    const line = lines.get(id);
    if (line && refusal) line.isExplained = true;
    return refusal;
  }

  /** For what goes wrong outside a mail's content. */
  function explain(line: Line | undefined, outcome: string, explanation: string): void {
    const session = line?.session;
    const sandbox = session && gateway.sandboxes.get(sandboxIdOf(session, session.envelope?.rcptTo ?? []));
    gateway.explain({ sandbox }, outcome, explanation);
  }

  function fail(error: unknown): Error {
    gateway.sandboxes.root.reportFailure(error, 'taking a mail');
    return tryLater();
  }

  const server = new SMTPServer({
    name: 'esett.test',
    logger: loggerOfRefusals(
      (id) => lines.get(id),
      (line, explanation) => explain(line, NOT_TAKEN, explanation),
    ),
    // eSett has no login, but the relay that a client is set up for usually has. Nothing of it is kept.
    authMethods: ['PLAIN', 'LOGIN', 'CRAM-MD5', 'XOAUTH2'],
    authOptional: true,
    allowInsecureAuth: true,
    onAuth: (_login, _session, done) => done(null, { user: 'anyone' }),
    disableReverseLookup: true,
    size: MAX_MAIL_BYTES,
    hideSize: true,
    socketTimeout: IDLE_MS,
    cert,
    key,
    // The versions that the guidelines list. OpenSSL allows the older two only at its lowest level.
    minVersion: 'TLSv1',
    maxVersion: 'TLSv1.2',
    ciphers: 'DEFAULT:@SECLEVEL=0',
    onConnect(session, done) {
      Object.assign(lines.get(session.id) ?? {}, { session });
      done();
    },
    onRcptTo: (recipient, session, done) => done(explained(session, checkRecipient(recipient, session))),
    onData: (stream, session, done) =>
      void receive(stream, session)
        .catch(fail)
        .then((refusal) => done(explained(session, refusal))),
    onClose: ({ id }) => lines.get(id)?.leave(),
  });
  server.on('error', (error: Error & { library?: string; reason?: string; code?: string }) => {
    if (!/SSL|TLS/.test(`${error.code} ${error.message}`)) return;
    const advice = 'Allow TLS 1.2, and trust ca.pem in the state folder.';
    gateway.explain({}, 'connection close', `STARTTLS failed: ${error.reason ?? error.message}. ${advice}`);
  });

  return {
    accept(socket) {
      const id = String(++connections);
      const controller = new AbortController();
      const leave = (): void => {
        lines.delete(id);
        controller.abort();
      };
      lines.set(id, { socket, gone: controller.signal, leave });
      server.connect(socket, { id });
    },
    // curl greets with a URL's path, and Nodemailer with its `name`.
    urlOf: ({ id }, address) => `smtp://${address}${id === ROOT ? '' : `/sandbox-${id}?name=sandbox-${id}`}`,
  };
}
