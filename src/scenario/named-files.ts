import { decodeUserText } from '../input/decode.js';
import { namedPath } from '../input/named-file.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { decodeSavedXml } from '../xml/decode-saved.js';
import type { Scenario, Scenarios } from './scenario.js';

// A scenario names files relative to its own folder. These let it be written somewhere else.

/** The keys that take the place of `file`. `inline` gives those that hold the file's text. */
type Replace = (path: string, inline: () => object) => object;

function replaceFiles({ data, files }: Source<Scenario>, replace: Replace): Source<Scenario> {
  function replaced<T extends object>(entry: T, inline: (bytes: Buffer, path: string) => object): T {
    const { file, ...rest } = entry as { file?: string };
    const path = files && file !== undefined ? namedPath(files.folder, file) : '';
    const bytes = files?.named.get(path);
    return bytes ? ({ ...rest, ...replace(path, () => inline(bytes, path)) } as T) : entry;
  }
  const rules = data.rules?.map((rule) => {
    const { document } = rule.respond;
    if (!document) return rule;
    const saved = replaced(document, (bytes, path) => ({ text: decodeSavedXml(bytes, path) }));
    return { ...rule, respond: { ...rule.respond, document: saved } };
  });
  const changes = data.data?.map((change) =>
    replaced(change, (bytes, path) => ({ csv: decodeUserText(bytes, path) })),
  );
  return sourceOf({ ...data, ...(rules && { rules }), ...(changes && { data: changes }) });
}

/** The scenario with the text of each file in place of its name, so that it stands alone. */
export const withFilesInline = (source: Source<Scenario>): Source<Scenario> =>
  replaceFiles(source, (_, inline) => inline());

/** The scenario with each file named from the working folder, as `withFilesOf` takes it. */
export const withFilePaths = (source: Source<Scenario>): Source<Scenario> =>
  replaceFiles(source, (file) => ({ file }));

/** Lets a source name the files that `scenarios` have read, and no others. The disk is not read again. */
export function withFilesOf<T>(scenarios: Scenarios, source: Source<T>): Source<T> {
  const named = new Map(scenarios.flatMap(({ files }) => [...(files?.named ?? [])]));
  return { ...source, files: { folder: '.', named, isClosed: true } };
}
