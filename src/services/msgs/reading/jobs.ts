import type { SandboxTemplate } from '../../../sandbox/template.js';
import type { Exchange } from '../../../exchange/exchange.js';
import { MAX_INLINE_DOCUMENT, runReading } from '../../../exchange/run-reading.js';
import { MAX_ENVELOPE_ELEMENTS } from '../../../soap/envelope.js';
import { decodeXml } from '../../../xml/decode.js';
import { XmlError } from '../../../xml/element.js';
import type { XmlElement } from '../../../xml/element.js';
import { parseXml } from '../../../xml/parse.js';
import type { Where } from '../../../xml/place.js';
import { inspect } from './inspect.js';
import type { Inspection } from './inspect.js';

// Small input is read at once. Large input goes to a worker, which runs these same jobs.

const MAX_INLINE_ENVELOPE = 512 * 1024;

export type Job =
  | { kind: 'envelope'; bytes: Uint8Array; charset?: string }
  | { kind: 'document'; xml: string; schemas: SandboxTemplate['schemas'] };

type Parsed = { root: XmlElement } | { message: string; where?: Where; explanation?: string };

export function runJob(job: Job): Parsed | Promise<Inspection> {
  if (job.kind === 'document') return inspect(job.xml, job.schemas);
  try {
    const bytes = Buffer.from(job.bytes.buffer, job.bytes.byteOffset, job.bytes.length);
    return { root: parseXml(decodeXml(bytes, job.charset), MAX_ENVELOPE_ELEMENTS) };
  } catch (error) {
    if (error instanceof XmlError)
      return { message: error.message, where: error.where, explanation: error.explanation };
    throw error;
  }
}

function run<T>(
  exchange: Exchange,
  job: Job,
  isSmall: boolean,
  overLimit: (message: string) => T,
): Promise<T> {
  return runReading(exchange, job, isSmall ? () => runJob(job) as T | Promise<T> : undefined, overLimit);
}

export async function parseEnvelope(
  exchange: Exchange,
  bytes: Buffer,
  charset?: string,
): Promise<XmlElement> {
  const parsed = await run<Parsed>(
    exchange,
    { kind: 'envelope', bytes, charset },
    bytes.length <= MAX_INLINE_ENVELOPE,
    (message) => ({ message }),
  );
  if ('root' in parsed) return parsed.root;
  throw new XmlError(parsed.message, parsed.where, parsed.explanation);
}

export function inspectDocument(exchange: Exchange, xml: string): Promise<Inspection> {
  return run<Inspection>(
    exchange,
    { kind: 'document', xml, schemas: exchange.sandbox.template.schemas },
    xml.length <= MAX_INLINE_DOCUMENT,
    (explanation) => ({
      refusal: { outcome: 'NOT_VALID_DATA_FLOW', explanation },
    }),
  );
}
