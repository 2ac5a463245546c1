import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { decodeXml } from '../xml/decode.js';
import { attributeIn, referencesIn, startTags, withAddress, withReferences } from '../xml/references.js';
import type { Reference } from '../xml/references.js';
import { rootNameIn, withoutComments } from '../xml/root-name.js';

/** A WSDL or a schema. */
export interface Description {
  file: string;
  kind: 'wsdl' | 'xsd';
  text: string;
  namespace: string | undefined;
}

const MAX_BYTES = 16 * 1024 * 1024;
const KINDS: Readonly<Record<string, Description['kind']>> = { definitions: 'wsdl', schema: 'xsd' };

/** Undefined for any other file, whatever its name. So a reference can never expose one. */
export function readDescription(file: string): Description | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > MAX_BYTES) return undefined;
    const text = decodeXml(readFileSync(file)).replace(
      /^(<\?xml[^>]*?)\sencoding\s*=\s*["'][^"']*["']/,
      '$1',
    );
    const root = rootNameIn(withoutComments(text));
    if (!Object.hasOwn(KINDS, root)) return undefined;
    return {
      file,
      kind: KINDS[root],
      text,
      namespace: attributeIn(startTags(text, root)[0], 'targetNamespace'),
    };
  } catch {
    return undefined;
  }
}

function decoded(location: string): string {
  try {
    return decodeURIComponent(location);
  } catch {
    return location;
  }
}

/**
 * The file that a reference means. One that was saved from a service refers to addresses such as `?xsd=xsd0`, which
 * are never fetched. It is then found among `others`, by its name or else by its namespace.
 */
export function resolveReference(
  from: Description,
  { location, namespace }: Reference,
  others: readonly Description[],
): Description | undefined {
  const path = decoded(location).replaceAll('\\', '/');
  if (!/^([a-z][a-z\d+.-]+:|\/\/)/i.test(path)) {
    const file = resolve(dirname(from.file), path);
    const found = others.find((it) => it.file === file) ?? readDescription(file);
    if (found) return found;
  }
  const kind = /wsdl/i.test(path.split('/').at(-1) ?? '') ? 'wsdl' : 'xsd';
  const candidates = others.filter(
    (it) => it.file !== from.file && it.kind === kind && (namespace ?? it.namespace) === it.namespace,
  );
  const name = (path.split(/[/=]/).at(-1) ?? '').toLowerCase();
  const isNamed = ({ file }: Description): boolean =>
    basename(file).toLowerCase() === name ||
    basename(file)
      .toLowerCase()
      .split(/[^a-z\d]/)
      .includes(name);
  return candidates.find(isNamed) ?? (namespace === undefined ? undefined : candidates.at(0));
}

/** A WSDL with all that it imports, to be served at another address. */
export class WsdlFiles {
  readonly files: Description[];
  /** What it refers to and could not be found. A client could not use it without them. */
  readonly missing: string[] = [];
  readonly #targets = new Map<string, number>();

  constructor(main: Description, others: readonly Description[] = []) {
    this.files = [main];
    for (const from of this.files) {
      for (const reference of referencesIn(from.text)) {
        const target = resolveReference(from, reference, others);
        if (!target) {
          this.missing.push(reference.location);
          continue;
        }
        const known = this.files.findIndex(({ file }) => file === target.file);
        this.#targets.set(
          `${from.file}\n${reference.location}`,
          known < 0 ? this.files.push(target) - 1 : known,
        );
      }
    }
  }

  get operations(): string[] {
    const tags = this.files.flatMap(({ kind, text }) =>
      kind === 'wsdl' ? startTags(text, 'operation') : [],
    );
    return tags.flatMap((tag) => attributeIn(tag, 'name') ?? []);
  }

  /** The answer to `?wsdl`, and to the addresses that its imports are given. */
  metadata(address: string, query: string): string | undefined {
    const [, kind, index] = /^(wsdl|singlewsdl|xsd)(?:=(?:\1(\d+))?)?(?:&|$)/.exec(query.toLowerCase()) ?? [];
    const served = kind ? this.files.at(index ? Number(index) + 1 : 0) : undefined;
    if (served?.kind !== kind?.replace('single', '') || !served) return undefined;
    const text = withReferences(served.text, ({ location }) => {
      const target = this.#targets.get(`${served.file}\n${location}`) ?? 0;
      const { kind: targetKind } = this.files[target];
      return target === 0 ? `${address}?wsdl` : `${address}?${targetKind}=${targetKind}${target - 1}`;
    });
    return served.kind === 'wsdl' ? withAddress(text, address) : text;
  }
}
