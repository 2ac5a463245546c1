import type { SandboxTemplate } from '../../../sandbox/template.js';
import type { Exchange } from '../../../exchange/exchange.js';
import { MAX_INLINE_DOCUMENT, runReading } from '../../../exchange/run-reading.js';
import { MAX_ENVELOPE_ELEMENTS } from '../../../soap/envelope.js';
import { decodeXml } from '../../../xml/decode.js';
import { XmlError } from '../../../xml/element.js';
import type { XmlElement } from '../../../xml/element.js';
import { parseXml } from '../../../xml/parse.js';
import type { Where } from '../../../xml/place.js';
import { pack, unpack } from './hand-over.js';
import type { PackedInspection } from './hand-over.js';
import { inspect } from './inspect.js';
import type { Inspection } from './inspect.js';

// Small input is read at once. Large input goes to a worker.

const MAX_INLINE_ENVELOPE = 512 * 1024;

export type Job =
  | { kind: 'envelope'; bytes: Uint8Array; charset?: string }
  | { kind: 'document'; xml: string; schemas: SandboxTemplate['schemas'] };

type Parsed = { root: XmlElement } | { message: string; where?: Where; explanation?: string };

/** What a worker makes of a job. */
export function runJob(job: Job): Parsed | Promise<PackedInspection> {
  return job.kind === 'document' ? inspect(job.xml, job.schemas).then(pack) : parse(job.bytes, job.charset);
}

function parse({ buffer, byteOffset, length }: Uint8Array, charset?: string): Parsed {
  try {
    const bytes = Buffer.from(buffer, byteOffset, length);
    return { root: parseXml(decodeXml(bytes, charset), MAX_ENVELOPE_ELEMENTS) };
  } catch (error) {
    if (error instanceof XmlError)
      return { message: error.message, where: error.where, explanation: error.explanation };
    throw error;
  }
}

export async function parseEnvelope(
  exchange: Exchange,
  bytes: Buffer,
  charset?: string,
): Promise<XmlElement> {
  const job: Job = { kind: 'envelope', bytes, charset };
  const inline = bytes.length <= MAX_INLINE_ENVELOPE ? () => parse(bytes, charset) : undefined;
  const parsed = await runReading<Parsed>(exchange, job, inline, (message) => ({ message }));
  if ('root' in parsed) return parsed.root;
  throw new XmlError(parsed.message, parsed.where, parsed.explanation);
}

export async function inspectDocument(exchange: Exchange, xml: string): Promise<Inspection> {
  const { schemas } = exchange.sandbox.template;
  if (xml.length <= MAX_INLINE_DOCUMENT) return inspect(xml, schemas);
  const job: Job = { kind: 'document', xml, schemas };
  const overLimit = (explanation: string): PackedInspection =>
    pack({ refusal: { outcome: 'NOT_VALID_DATA_FLOW', explanation } });
  const inspection = await unpack(await runReading(exchange, job, undefined, overLimit));
  exchange.signal.throwIfAborted();
  return inspection;
}
