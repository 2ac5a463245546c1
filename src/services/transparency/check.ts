import { describeObjection } from '../../documents/acknowledgement/objection.js';
import { dryPost, problemAt, verdictOf } from '../../exchange/dry-run.js';
import type { FileVerdict, MessageFile } from '../../exchange/dry-run.js';
import { SentText } from '../../exchange/sent-text.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { transparencyService, tsosAmong } from './service.js';
import { readSubmission } from './submit.js';

/** A file comes without a login, and so from whichever TSO it names. */
const offline: typeof transparencyService = {
  ...transparencyService,
  read: ({ body }, exchange) =>
    readSubmission(exchange, tsosAmong(exchange.sandbox.market.all('parties')), body),
};

/** Lists all the faults of a document, as its acknowledgement does. */
export async function checkSubmission({ bytes }: MessageFile, sandbox: Sandbox): Promise<FileVerdict> {
  const { entry, details: objections } = await dryPost(offline, sandbox, () => bytes, '');
  const verdict = verdictOf(entry);
  if (!objections || objections.length < 2) return verdict;
  const places = new SentText('request', bytes).placesOf(objections.map(({ where }) => where));
  return {
    ...verdict,
    errors: objections.map((it, index) => problemAt(describeObjection(it), places[index])),
  };
}
