import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { RecordedRequest } from '../comparison/comparer.js';
import { decodeUserText } from '../input/decode.js';
import { InputError } from '../input/input-error.js';
import { readUserFile } from '../input/read-file.js';
import { sourceOf } from '../input/source.js';
import { validate } from '../input/validate.js';
import { MAX_SAVED_BYTES } from '../scenario/saved-response.js';
import { SERVICES } from '../services/registry.js';
import type { RegisteredService } from '../services/registry.js';
import { decodeSavedXml } from '../xml/decode-saved.js';

export const RECORDING_ENDING = '.exchange.json';
const MAX_RECORDING_BYTES = 4 * 1024 * 1024;

const side = z.object({
  headers: z.record(z.string(), z.string()),
  /** The body, in a file beside this one. */
  file: z
    .string()
    .regex(/^[^/\\]+$/, 'must name a file in the same folder')
    .optional(),
  /** Why the body is missing. */
  notSaved: z.string().optional(),
});

const recordingSchema = z.object({
  format: z.literal(1),
  time: z.iso.datetime(),
  service: z.string().optional(),
  /** `url` is the path and query at the target. */
  request: side.extend({
    method: z.string(),
    url: z.string(),
    /** What was sent was not well-formed XML. Masking it and saving it as UTF-8 may have mended it. */
    malformed: z.boolean().optional(),
  }),
  response: side.extend({ status: z.int() }),
  /** What tells the request from others. Absent if it cannot be replayed. */
  facts: z
    .object({
      dataFlow: z.string(),
      user: z.string(),
      sender: z.string(),
      role: z.string(),
      parameters: z.record(z.string(), z.array(z.string())),
      documentId: z.string(),
    })
    .partial()
    .optional(),
  notReplayed: z.string().optional(),
});

/** One exchange, as `record` saves it. */
export type Recording = z.infer<typeof recordingSchema>;

export function readRecording(file: string): Recording {
  const text = decodeUserText(readUserFile(file, MAX_RECORDING_BYTES), file);
  try {
    return validate(recordingSchema, sourceOf(JSON.parse(text) as unknown, file)).data;
  } catch (error) {
    throw error instanceof SyntaxError
      ? new InputError({ file, message: 'is not JSON, as a recording is' })
      : error;
  }
}

/** The body of one side of the recording in `file`. */
export function readBody(file: string, { file: name, notSaved }: z.infer<typeof side>): string | undefined {
  if (name === undefined) return notSaved ? undefined : '';
  const path = join(dirname(file), name);
  return decodeSavedXml(readUserFile(path, MAX_SAVED_BYTES), path);
}

/** The part of `path` that is one of the service's own, whatever stands before it. */
export function ownPathIn(path: string, { paths }: RegisteredService): string | undefined {
  const patterns = paths.map((it) => it.replaceAll('.', '\\.').replace(/:\w+/g, '[^/]*'));
  return new RegExp(`(${patterns.join('|')})/?$`, 'i').exec(path)?.[0];
}

/** The service at a target's path and query, and the same address in the mock. */
export function serviceAt(url: string): { service: RegisteredService; url: string } | undefined {
  const [path] = url.split('?', 1);
  for (const service of SERVICES) {
    const inMock = service.pathInMock?.(path) ?? (ownPathIn(path, service) && service.paths[0]);
    if (inMock) return { service, url: inMock + url.slice(path.length) };
  }
  return undefined;
}

export const requestOf = ({ time, request }: Recording, text: string | undefined): RecordedRequest => ({
  time: Date.parse(time),
  method: request.method,
  url: serviceAt(request.url)?.url ?? request.url,
  headers: request.headers,
  // It must be as unreadable as it was.
  text: text && request.malformed ? `${text}<` : text,
});
