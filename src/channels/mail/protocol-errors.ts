import type { SMTPServerOptions } from 'smtp-server';

/** Any other first word may be a part of a login, and is never repeated. */
const COMMANDS = /^(HELO|EHLO|STARTTLS|AUTH|MAIL|RCPT|DATA|BDAT|RSET|VRFY|EXPN|NOOP|QUIT)$/;
/** Dropping an idle connection loses nothing. */
const HARMLESS = /^421 .*(Timeout|shutting down)/;

interface LogEntry {
  tnx?: string;
  cid?: string;
  command?: string;
}

export interface Conversation {
  lastCommand?: string;
  /** Set before a refusal of the mock's own, whose cause is in the journal already. */
  isExplained?: boolean;
}

/** smtp-server refuses a mistake in the protocol by itself, and tells only its logger. */
export function loggerOfRefusals<Line extends Conversation>(
  lineOf: (id: string) => Line | undefined,
  explain: (line: Line, explanation: string) => void,
): SMTPServerOptions['logger'] {
  function debug({ tnx, cid = '', command = '' }: LogEntry, _direction: unknown, reply: unknown): void {
    const line = lineOf(cid);
    if (!line) return;
    if (tnx === 'command') line.lastCommand = COMMANDS.test(command) ? command : undefined;
    if (tnx !== 'send' || typeof reply !== 'string' || !/^[45]/.test(reply) || HARMLESS.test(reply)) return;
    const hint = reply.includes('too soon')
      ? ' Wait for the greeting. For TLS, use STARTTLS, and not TLS from the first byte.'
      : '';
    if (!line.isExplained)
      explain(line, `The mail server answered ${line.lastCommand ?? 'a command'} with "${reply}".${hint}`);
    line.isExplained = false;
  }
  const ignore = (): void => undefined;
  return { debug, trace: ignore, info: ignore, warn: ignore, error: ignore, fatal: ignore };
}
