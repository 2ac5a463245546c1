import { basename } from 'node:path';
import { rootKey } from '../documents/validate.js';
import type { Finding } from '../journal/entry.js';
import type { OfficialFiles } from '../sandbox/official-files.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { formatSeconds } from '../time/iso.js';
import { XmlError } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { validateXml } from '../xml/schema.js';
import type { Exchange } from './exchange.js';
import type { Reply } from './service.js';

// Holds what the mock sends against the user's official schemas.

const CODE = 'mock-breaks-schema';
/** Envelope, Body, Fault, Detail and its content, or Envelope, Body and three wrappers. */
const MAX_DEPTH = 5;
/** Checking keeps the thread busy, and a larger document only repeats itself. */
const MAX_CHECKED_BYTES = 16 * 1024 * 1024;

type Schemas = OfficialFiles['answerSchemas'];

/** Below an element that `isChecked`, only a document that travels as text is still to be checked. */
async function mismatchAt(
  xml: string,
  element: XmlElement,
  path: number[],
  schemas: Schemas,
  isChecked = false,
): Promise<string | undefined> {
  const file = schemas[rootKey({ namespace: element.namespace, root: element.name })] as string | undefined;
  try {
    if (file && !isChecked) await validateXml(xml, file, { root: element, path });
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return `The mock's own ${element.name} does not fit your ${basename(file ?? '')}. ${error.explanation} This is the mock's fault, and not your client's. eSett would answer as your schema says.`;
  }
  if (element.name === 'Content' && element.text.trimStart().startsWith('<'))
    return mismatchIn(element.text.trim(), schemas);
  for (const [index, inner] of path.length < MAX_DEPTH ? element.children.entries() : []) {
    const found = await mismatchAt(xml, inner, [...path, index], schemas, isChecked || Boolean(file));
    if (found) return found;
  }
  return undefined;
}

const mismatchIn = (xml: string, schemas: Schemas): Promise<string | undefined> =>
  mismatchAt(xml, parseXml(xml), [], schemas);

/** The same reply, once a mismatch has been noted. It is advice, so that it fails no test of the user's. */
export async function checkOwnReply(reply: Reply, exchange: Exchange, schemas: Schemas): Promise<Reply> {
  if (!reply.contentType?.includes('xml') || Object.keys(schemas).length === 0) return reply;
  const pieces = typeof reply.body === 'string' ? [reply.body] : [...reply.body];
  if (pieces.reduce((sum, { length }) => sum + length, 0) <= MAX_CHECKED_BYTES) {
    const xml = Buffer.concat(pieces.map((piece) => Buffer.from(piece))).toString();
    const mismatch = xml ? await mismatchIn(xml, schemas) : undefined;
    if (mismatch) exchange.addAdvice(CODE, mismatch);
  }
  return { ...reply, body: pieces };
}

/** Checks each message that is put in a mailbox, and records the first mismatch of each flow. */
export function checkOwnMessages(sandbox: Sandbox, schemas: Schemas): void {
  const newest = (): number => sandbox.mailboxes.list({ limit: 1, content: false }).at(0)?.sequence ?? 0;
  const reported = new Set<string>();
  let after = newest();

  async function checkNew(): Promise<void> {
    const { signal } = sandbox;
    const messages = sandbox.mailboxes.list({ after, content: false });
    after = messages.at(-1)?.sequence ?? after;
    for (const { sequence, dataFlow, id } of messages) {
      if (signal.aborted || reported.has(dataFlow)) continue;
      const content = sandbox.mailboxes.list({ sequence }).at(0)?.content ?? '';
      if (!content.startsWith('<') || content.length > MAX_CHECKED_BYTES) continue;
      const message = await mismatchIn(content, schemas);
      if (!message || signal.aborted || reported.has(dataFlow)) continue;
      reported.add(dataFlow);
      recordMismatch(sandbox, dataFlow, id, { code: CODE, message, advice: true });
    }
  }

  sandbox.on(
    'mail',
    () => void checkNew().catch((error) => sandbox.reportFailure(error, 'checking a message')),
  );
  sandbox.on('reset', () => {
    reported.clear();
    after = newest();
  });
}

function recordMismatch(sandbox: Sandbox, dataFlow: string, messageId: string, finding: Finding): void {
  sandbox.record({
    id: sandbox.journal.nextId,
    time: formatSeconds(sandbox.clock.now()),
    service: 'mock',
    channel: 'internal',
    dataFlow,
    messageId,
    outcome: 'Sent',
    failed: false,
    durationMs: 0,
    findings: [finding],
    request: { bytes: 0, truncated: false },
    response: { bytes: 0, truncated: false },
  });
}
