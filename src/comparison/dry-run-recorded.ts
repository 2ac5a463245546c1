import { runExchange } from '../exchange/run.js';
import type { HttpRequest, HttpService } from '../exchange/service.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { RecordedRequest } from './comparer.js';

/** Takes the place of a recorded login, whose password is gone. The sandbox has it among its guests. */
export const STAND_IN = 'recorded user';

export const USERNAME = /(<(?:[\w.-]+:)?Username(?:\s[^<>]*)?>)(?:<!\[CDATA\[[^]*?\]\]>|[^<])*/;
const TIMESTAMP =
  /(<(?:[\w.-]+:)?(?:Created|Expires)(?:\s[^<>]*)?>\s*)(\d{4}-[\d-]{5}T[\d:.]+)(?=Z|[+-]\d|\s*<)/g;

/** Moves a Timestamp by as long as has passed since the recording, so that it is as fresh or as stale as it was. */
function asOfNow(text: string, sentAt: number): string {
  const bodyAt = text.search(/<([\w.-]+:)?Body[\s>]/);
  const header = text.slice(0, Math.max(0, bodyAt)).replace(TIMESTAMP, (all, tag: string, time: string) => {
    const moved = Date.parse(`${time}Z`) + Date.now() - sentAt;
    return Number.isNaN(moved) ? all : tag + new Date(moved).toISOString().slice(0, -1);
  });
  return header.replace(USERNAME, `$1${STAND_IN}`) + text.slice(Math.max(0, bodyAt));
}

function inputOf({ text = '', time, headers }: RecordedRequest): HttpRequest {
  // A recording is UTF-8, whatever was sent.
  const contentType = (headers['content-type'] ?? '').replace(/(charset\s*=\s*"?)[\w.:-]+/i, '$1utf-8');
  return { body: Buffer.from(asOfNow(text, time)), contentType, headers };
}

export interface RecordedRun {
  entry: JournalEntry;
  /** Whether it got as far as a scenario's rules. */
  isRead: boolean;
}

/** What the mock makes of a recorded request. Nothing is stored. */
export async function dryRunRecorded<Request, Details, Receipt>(
  service: HttpService<Request, Details, Receipt>,
  sandbox: Sandbox,
  request: RecordedRequest,
): Promise<RecordedRun> {
  let isRead = false;
  const watched: typeof service = {
    ...service,
    async read(input, exchange) {
      const read = await service.read(input, exchange);
      isRead = true;
      return read;
    },
  };
  const input = inputOf(request);
  const { entry } = await runExchange(watched, sandbox, () => input, {
    channel: 'webservice',
    url: request.url,
    dryRun: true,
  });
  return { entry, isRead };
}
