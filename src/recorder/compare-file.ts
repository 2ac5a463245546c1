import { ESETT, SELECTING_SERVICE } from '../codes/codes.js';
import type { Comparison, SavedMessage } from '../comparison/comparer.js';
import { contentOf } from '../comparison/soap.js';
import { InputError } from '../input/input-error.js';
import { readUserFile } from '../input/read-file.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { MAX_SAVED_BYTES } from '../scenario/saved-response.js';
import { openingTag } from '../services/descriptor.js';
import { loadService } from '../services/load.js';
import { SERVICES } from '../services/registry.js';
import { decodeSavedXml } from '../xml/decode-saved.js';
import { XmlError } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { lineOf } from '../xml/place.js';
import { rootNameIn, withoutComments } from '../xml/root-name.js';
import { withoutIdentities } from './identities.js';
import { RECORDING_ENDING, readBody, readRecording, requestOf } from './recording.js';

const skipped = (kind: string, why: string): Comparison => ({ kind, differences: [], skipped: why });
const NEIGHBOUR = skipped("a neighbour's message", 'It is not from eSett.');

const party = (names: string): RegExp =>
  new RegExp(`[<:](?:${names})\\b(?:[^<>]*\\sv\\s*=\\s*["']|[^<>]*>\\s*(?:<[^<>]*>)?)\\s*([\\w-]+)`);
const SENDER = party('SenderIdentification|SenderEnergyParty|sender_MarketParticipant\\.mRID');
const RECEIVER = party('ReceiverIdentification|RecipientEnergyParty|receiver_MarketParticipant\\.mRID');

const isEsett = (pattern: RegExp, markup: string): boolean =>
  [ESETT.code, SELECTING_SERVICE.code].includes(pattern.exec(markup)?.[1].toUpperCase() ?? '');

const textIn = (element: XmlElement | undefined): string | undefined =>
  element?.text.trim() || element?.children.map(textIn).find(Boolean);

/** A file that says nothing of its request, and so must tell by itself whose it is. */
async function compareSingle(text: string, sandbox: Sandbox): Promise<Comparison> {
  const markup = withoutComments(text.slice(0, 16_384));
  const root = text.startsWith('<') ? rootNameIn(markup) : '';
  // eSett delivers to a party's web service as a party uploads to eSett's.
  const delivered =
    root === 'Envelope' && openingTag('uploadRequest').test(markup) && textIn(contentOf(parseXml(text)));
  if (delivered) return compareSingle(delivered, sandbox);
  if (
    markup.includes('urn:no:elhub:') ||
    (root.endsWith('_MarketDocument') && !isEsett(SENDER, markup) && !isEsett(RECEIVER, markup))
  )
    return NEIGHBOUR;
  if (isEsett(RECEIVER, markup) && !isEsett(SENDER, markup))
    return skipped('a message to eSett', 'Give it to "esett-mock check".');
  for (const { name } of SERVICES) {
    const comparer = await (await loadService(name)).comparer?.();
    if (comparer?.recognises(text)) return comparer.compare({ text }, sandbox);
  }
  if (!root)
    throw new InputError('is neither a recording, nor XML, EDIFACT or JSON that a service of the mock sends');
  const tree = parseXml(text);
  if (!isEsett(SENDER, markup))
    return skipped('an unknown message', 'Nothing in it says that it is from eSett.');
  const message = 'eSett sends this document. The mock never does.';
  return { kind: 'an unknown document', differences: [{ place: tree.name, message, row: 'msgs-flows' }] };
}

async function compareRecorded(
  name: string | undefined,
  message: SavedMessage,
  sandbox: Sandbox,
): Promise<Comparison> {
  const service = SERVICES.find((it) => it.name === name);
  if (!service || message.request?.method !== (service.method ?? 'POST'))
    return skipped('another exchange', 'It is no request for one of the operations.');
  const comparer = await (await loadService(service.name)).comparer?.();
  return comparer ? comparer.compare(message, sandbox) : NEIGHBOUR;
}

/** Compares a recording or a single message. `sandboxAt` gives the mock as it would be at some time. */
export async function compareFile(file: string, sandboxAt: (time?: number) => Sandbox): Promise<Comparison> {
  const recording = file.endsWith(RECORDING_ENDING) ? readRecording(file) : undefined;
  const saved = recording
    ? readBody(file, recording.response)
    : decodeSavedXml(readUserFile(file, MAX_SAVED_BYTES), file);
  if (saved === undefined) return skipped('another exchange', 'Its answer was not saved.');
  const text = saved.trimStart();
  const request = recording && requestOf(recording, readBody(file, recording.request));
  const sandbox = sandboxAt(request?.time);
  try {
    const { status, headers } = recording?.response ?? {};
    const comparison = recording
      ? await compareRecorded(
          recording.service,
          { text, status, contentType: headers?.['content-type'], request },
          sandbox,
        )
      : await compareSingle(text, sandbox);
    return withoutIdentities(comparison, [text, request?.text ?? '']);
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.problems.map((it) => ({ file, ...it })));
    if (!(error instanceof XmlError)) throw error;
    throw new InputError({ file, line: lineOfError(text, error), message: error.explanation });
  } finally {
    sandbox.close();
  }
}

/** An error in a document within an envelope has no line of the file. */
function lineOfError(text: string, { where }: XmlError): number | undefined {
  try {
    parseXml(text);
    return undefined;
  } catch {
    return where === undefined ? undefined : lineOf(text, where);
  }
}
