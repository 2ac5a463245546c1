import { dryPost, verdictOf } from '../../exchange/dry-run.js';
import type { FileVerdict, MessageFile } from '../../exchange/dry-run.js';
import { refuse } from '../../exchange/refusal.js';
import { runExchange } from '../../exchange/run.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { ENVELOPE, MEDIA_TYPE } from '../../soap/namespaces.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE, intake } from './intake.js';
import { placeInEnvelope } from './place-in-envelope.js';
import type { Submission } from './reception.js';
import { messagingService } from './service.js';

export async function checkUpload(
  { bytes, markup, root }: MessageFile,
  sandbox: Sandbox,
): Promise<FileVerdict> {
  if (root === 'Envelope') {
    const contentType = MEDIA_TYPE[markup.includes(ENVELOPE['1.2']) ? '1.2' : '1.1'];
    const { entry } = await dryPost(messagingService, sandbox, () => bytes, contentType);
    return verdictOf(entry, (place) => (place.in === 'document' ? placeInEnvelope(bytes, place) : place));
  }
  const inputOf = (): Submission =>
    bytes.length > MAX_DOCUMENT_BYTES
      ? refuse({ outcome: 'Too large', explanation: TOO_LARGE })
      : { content: bytes };
  // A bare document is taken as mail would be: from whoever it names.
  return verdictOf((await runExchange(intake, sandbox, inputOf, { channel: 'mail', dryRun: true })).entry);
}
