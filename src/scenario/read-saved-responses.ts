import { InputError } from '../input/input-error.js';
import { readNamedFile } from '../input/named-file.js';
import type { Path, Source } from '../input/source.js';
import { readSavedBody } from '../soap/saved-body.js';
import { decodeSavedXml } from '../xml/decode-saved.js';
import { XmlError, child } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { lineOf } from '../xml/place.js';
import { withoutComments } from '../xml/root-name.js';
import { MAX_SAVED_BYTES, savedResponses } from './saved-response.js';
import type { SavedResponse } from './saved-response.js';
import type { SavedDocument, Scenario } from './scenario.js';

const START_LENGTH = 16 * 1024;

function readXml(text: string): Pick<SavedResponse, 'root' | 'body'> {
  const root = parseXml(text);
  const isEmptyEnvelope = root.name === 'Envelope' && child(root, 'Body')?.children.length === 0;
  const isSoap = !isEmptyEnvelope && /^(Envelope|Fault|\w+Response)$/.test(root.name);
  return { root: root.name, body: isSoap ? readSavedBody(text, root) : undefined };
}

function readContent(text: string, { status }: SavedDocument): Pick<SavedResponse, 'root' | 'body'> {
  try {
    if (text.startsWith('<')) return readXml(text);
    JSON.parse(text);
  } catch (error) {
    // With a status it may be anything, such as the error page of a proxy.
    if (status === undefined)
      throw error instanceof SyntaxError
        ? new XmlError('It is neither XML nor JSON. To send it as it is, give it a status')
        : error;
  }
  return { root: '' };
}

function readSaved(source: Source, path: Path, document: SavedDocument): SavedResponse {
  const key = [...path, document.file === undefined ? 'text' : 'file'];
  const named =
    document.file === undefined
      ? undefined
      : readNamedFile(source, key, { maxBytes: MAX_SAVED_BYTES, inlineKey: 'text' });
  const given = named ? decodeSavedXml(named.bytes, named.file) : (document.text ?? '');
  const text = given.replace(/^\s+(?=<)/, '');
  try {
    const start = text.slice(0, START_LENGTH);
    const { status, headers } = document;
    return { text, start, markup: withoutComments(start), status, headers, ...readContent(text, document) };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const line = error.where === undefined ? '' : `Line ${lineOf(text, error.where)}: `;
    const message = `${named?.file ?? 'it'} cannot be replayed. ${line}${error.explanation}`;
    throw new InputError(source.problem(key, message));
  }
}

/** Reads what the rules of a scenario replay, so that a mistake shows as it loads. */
export function readSavedResponses(source: Source<Scenario>): void {
  source.data.rules?.forEach(({ respond: { document } }, index) => {
    if (document && !savedResponses.has(document))
      savedResponses.set(document, readSaved(source, ['rules', index, 'respond', 'document'], document));
  });
}
