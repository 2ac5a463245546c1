import { dryPost, verdictOf } from '../../exchange/dry-run.js';
import type { FileVerdict, MessageFile } from '../../exchange/dry-run.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { review } from './admit.js';
import { elhubService, readCall } from './service.js';

/** All of the service's checks but those that need an earlier poll, which a file does not have. */
const offline: typeof elhubService = {
  ...elhubService,
  async read({ body }, exchange) {
    exchange.startReading('request', body);
    return { ...(await readCall(exchange, body, undefined, true)), action: '' };
  },
  judge({ request }, exchange) {
    review(exchange, request);
    return {};
  },
};

export async function checkPoll({ bytes }: MessageFile, sandbox: Sandbox): Promise<FileVerdict> {
  return verdictOf((await dryPost(offline, sandbox, () => bytes, '')).entry);
}
