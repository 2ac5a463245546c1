import { verdictOf } from '../../exchange/dry-run.js';
import type { FileVerdict, MessageFile } from '../../exchange/dry-run.js';
import { runExchange } from '../../exchange/run.js';
import type { Run } from '../../exchange/run.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { OPEN_DATA_PATH, REQUEST_LINE } from './index.js';
import { openDataService } from './service.js';

const NO_BODY = { body: Buffer.alloc(0), contentType: '', headers: {} };

/** A dry run of a route with its query. */
export const dryGet = (sandbox: Sandbox, target: string): Promise<Run<Iterable<string>>> =>
  runExchange(openDataService, sandbox, () => NO_BODY, {
    channel: 'webservice',
    url: OPEN_DATA_PATH + target,
    dryRun: true,
  });

/** Only the route and the query of the file's URL count. Its host is never contacted. */
export async function checkRequestLine({ start }: MessageFile, sandbox: Sandbox): Promise<FileVerdict> {
  return verdictOf((await dryGet(sandbox, REQUEST_LINE.exec(start)?.[1] ?? '')).entry);
}
