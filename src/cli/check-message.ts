import type { FileVerdict } from '../exchange/dry-run.js';
import { decodeText } from '../input/decode.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { loadService } from '../services/load.js';
import { serviceOfFile } from '../services/registry.js';
import { rootNameIn, withoutComments } from '../xml/root-name.js';

const START_BYTES = 64 * 1024;

/** Gives a request or a document a dry run through the service that it is for. */
export async function checkMessage(bytes: Buffer, sandbox: Sandbox): Promise<FileVerdict> {
  const first = bytes.subarray(0, START_BYTES);
  const start = decodeText(first, ['utf-8']) ?? first.toString('latin1');
  const markup = withoutComments(start);
  const file = { bytes, start, markup, root: rootNameIn(markup) };
  return (await loadService(serviceOfFile(file).name)).check(file, sandbox);
}
