import type { Problem } from '../input/input-error.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { FileStart } from '../services/descriptor.js';
import { refuseWithStatus } from './refusal.js';
import { runExchange } from './run.js';
import type { Run } from './run.js';
import type { HttpRequest, HttpService } from './service.js';

export interface MessageFile extends FileStart {
  bytes: Buffer;
}

/** What a file is, and what the server would say of it. */
export interface FileVerdict {
  kind: string;
  errors: Problem[];
  findings: Problem[];
  /** Present if the mock itself failed. */
  stack?: string;
}

/** A dry run of a request body. `bodyOf` may make one from a bare document, and throw as a service does. */
export function dryPost<Request, Details>(
  service: HttpService<Request, Details>,
  sandbox: Sandbox,
  bodyOf: () => Buffer,
  contentType: string,
): Promise<Run<Details>> {
  const inputOf = (): HttpRequest => {
    const body = bodyOf();
    if (body.length > service.maxBytes) refuseWithStatus(413, service.tooLarge);
    return { body, contentType, headers: {} };
  };
  return runExchange(service, sandbox, inputOf, { channel: 'webservice', dryRun: true });
}

/** `offset` is how many lines of the file come before its document's first. */
export function verdictOf(entry: JournalEntry, offset = 0): FileVerdict {
  const { service, dataFlow, outcome, failed, explanation = '', line, lineIn, findings } = entry;
  // The file's own line leads each message, so the document's is left out.
  const text = explanation.replace(/^Line \d+: |, line \d+(?=:)|(?<=^Rejected\. )Line \d+: /, '');
  const message = entry.acknowledgement === 'rejected' ? text : `${outcome}: ${text}`;
  return {
    kind: `${service} ${dataFlow}`,
    errors: failed ? [{ line: line && line + (lineIn === 'document' ? offset : 0), message }] : [],
    findings: findings.map((it) => ({ line: it.line && it.line + offset, message: it.message })),
    stack: entry.mockFailure?.stack,
  };
}
