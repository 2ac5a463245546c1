import { placeSuffix } from '../documents/describe-place.js';
import type { Problem } from '../input/input-error.js';
import type { JournalEntry, Place } from '../journal/entry.js';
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

/** Where a place of a request or a document is in the file that it came from. */
export type InFile = (place: Place) => Place;

export const problemAt = (message: string, place: Place | undefined): Problem => ({
  line: place?.line,
  message: message + placeSuffix(place, 'file'),
});

export function verdictOf(entry: JournalEntry, inFile: InFile = (place) => place): FileVerdict {
  const { service, dataFlow, outcome, failed, explanation = '', place, findings } = entry;
  const cause = explanation.replace(placeSuffix(place), '');
  const message = entry.acknowledgement === 'rejected' ? cause : `${outcome}: ${cause}`;
  return {
    kind: `${service} ${dataFlow}`,
    errors: failed ? [problemAt(message, place && inFile(place))] : [],
    findings: findings.map((it) => problemAt(it.message, it.place && inFile(it.place))),
    stack: entry.mockFailure?.stack,
  };
}
