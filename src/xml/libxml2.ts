// All use of libxml2-wasm. Its public API has one instance a thread, which cannot be replaced after a trap,
// and takes time by the square of the errors in a document. So this file calls the C functions of its
// private module, and reads two C structures. package.json therefore pins the exact version.
import type { LibXml2 } from 'libxml2-wasm/lib/libxml2raw.mjs';
import { SchemaFiles, readSchema } from './schema-files.js';

type Pointer = number;

/** Byte offsets in xmlNode and xmlError. */
const NODE = { type: 4, name: 8, children: 12, parent: 20, next: 24, previous: 28 };
const ERROR = { message: 8, level: 12, node: 48 };
const ELEMENT_NODE = 1;
const WARNING = 1;

const PARSE_OPTIONS = Object.values({
  NOBLANKS: 1 << 8,
  NONET: 1 << 11,
  COMPACT: 1 << 16,
  HUGE: 1 << 19,
  // The text is already decoded, whatever its declaration says.
  IGNORE_ENC: 1 << 21,
  BIG_LINES: 1 << 22,
  NO_XXE: 1 << 23,
}).reduce((all, option) => all | option);

/** Only the first error is told, and libxml2 cannot be asked to stop. Past this many, a new instance is cheaper. */
const MAX_ERRORS = 20_000;

export interface Violation {
  message: string;
  /** The way to the element at fault, as in a ValidationScope. Ignored elements do not count. */
  path?: number[];
}

/** The part of a document to validate. */
export interface ValidationScope {
  /** The way from the root to an element, as positions among child elements. */
  path?: readonly number[];
  /** Elements with these local names are passed over, with all that they hold. */
  ignored?: ReadonlySet<string>;
}

/** Thrown through libxml2's own code, which leaves its instance unusable. */
class TooManyErrors extends Error {}

class Instance {
  readonly #c: LibXml2;
  readonly #onError: Pointer;
  /** Compiled schemas never change, so every sandbox shares them. */
  readonly #schemas = new Map<string, Pointer>();
  /** Set only while a schema compiles, so that no document can reach a file. */
  #files: SchemaFiles | undefined;
  #violation: Violation | undefined;
  #warning: string | undefined;
  #errorCount = 0;
  #isValidating = false;

  constructor(c: LibXml2) {
    this.#c = c;
    c._xmlInitParser();
    this.#onError = c.addFunction((_: Pointer, error: Pointer) => this.#note(error), 'vii');
    this.#serveFiles();
  }

  /** Why the schema does not compile, if it does not. */
  compile(file: string): Violation | undefined {
    if (this.#schemas.has(file)) return undefined;
    const c = this.#c;
    const files = new SchemaFiles(file);
    // A compiled schema points into its source, which is therefore never freed.
    const source = this.#read(readSchema(file), files.name);
    if (!source) return this.#failure();
    this.#files = files;
    const context = c._xmlSchemaNewDocParserCtxt(source);
    c._xmlSchemaSetParserStructuredErrors(context, this.#onError, 0);
    const schema = c._xmlSchemaParse(context);
    c._xmlSchemaFreeParserCtxt(context);
    this.#files = undefined;
    // An import that is missing is only a warning, and the cause of the errors after it.
    if (!schema) return this.#warning ? { message: this.#warning } : this.#failure();
    this.#schemas.set(file, schema);
    return undefined;
  }

  validate(xml: string, file: string, { path = [], ignored }: ValidationScope): Violation | undefined {
    const unusable = this.compile(file);
    if (unusable) throw new Error(`${file} is not a usable schema: ${unusable.message}`);
    const c = this.#c;
    const document = this.#read(xml);
    if (!document) return this.#failure();
    const element = path.reduce((at, index) => this.#children(at)[index], c._xmlDocGetRootElement(document));
    if (ignored?.size) this.#remove(element, ignored);
    const context = c._xmlSchemaNewValidCtxt(this.#schemas.get(file) as Pointer);
    c._xmlSchemaSetValidStructuredErrors(context, this.#onError, 0);
    this.#isValidating = true;
    const result =
      path.length > 0
        ? c._xmlSchemaValidateOneElement(context, element)
        : c._xmlSchemaValidateDoc(context, document);
    this.#isValidating = false;
    c._xmlSchemaFreeValidCtxt(context);
    c._xmlFreeDoc(document);
    return result === 0 ? undefined : this.#failure();
  }

  #failure(): Violation {
    if (!this.#violation) throw new Error('libxml2 failed without giving a reason');
    return this.#violation;
  }

  #field(structure: Pointer, offset: number): number {
    return this.#c.HEAP32[(structure + offset) >>> 2];
  }

  #note(error: Pointer): void {
    if (++this.#errorCount > MAX_ERRORS && this.#violation)
      throw new TooManyErrors(undefined, { cause: this.#violation });
    if (this.#violation) return;
    const message = this.#c.UTF8ToString(this.#field(error, ERROR.message));
    if (this.#field(error, ERROR.level) <= WARNING) {
      if (message.startsWith('failed to load')) this.#warning ??= message;
    } else
      this.#violation = {
        message,
        path: this.#isValidating ? this.#pathTo(this.#field(error, ERROR.node)) : undefined,
      };
  }

  #pathTo(target: Pointer): number[] | undefined {
    const path: number[] = [];
    for (let node = target; node; node = this.#field(node, NODE.parent)) {
      if (this.#field(node, NODE.type) !== ELEMENT_NODE) continue;
      let index = 0;
      for (let other = node; (other = this.#field(other, NODE.previous));)
        if (this.#field(other, NODE.type) === ELEMENT_NODE) index++;
      path.unshift(index);
    }
    return path.length > 0 ? path.slice(1) : undefined;
  }

  /** A copy in libxml2's memory, with a zero after it. */
  #copy(content: string | Buffer): [Pointer, length: number] {
    const length = Buffer.byteLength(content);
    const pointer = this.#c._malloc(length + 1) >>> 0;
    if (!pointer) throw new RangeError('libxml2 is out of memory');
    const target = Buffer.from(this.#c.HEAPU8.buffer, pointer, length + 1);
    target[typeof content === 'string' ? target.write(content) : content.copy(target)] = 0;
    return [pointer, length];
  }

  /** A document, or zero if it is not well-formed. */
  #read(content: string | Buffer, name = ''): Pointer {
    const c = this.#c;
    this.#violation = this.#warning = undefined;
    this.#errorCount = 0;
    const [[text, length], [url], [encoding]] = [content, name, 'utf-8'].map((each) => this.#copy(each));
    const context = c._xmlNewParserCtxt();
    c._xmlCtxtSetErrorHandler(context, this.#onError, 0);
    const document = c._xmlCtxtReadMemory(context, text, length, name ? url : 0, encoding, PARSE_OPTIONS);
    c._xmlFreeParserCtxt(context);
    for (const pointer of [text, url, encoding]) c._free(pointer);
    if (!this.#violation) return document;
    c._xmlFreeDoc(document);
    return 0;
  }

  #children(parent: Pointer): Pointer[] {
    const elements = [];
    for (let node = this.#field(parent, NODE.children); node; node = this.#field(node, NODE.next)) {
      if (this.#field(node, NODE.type) === ELEMENT_NODE) elements.push(node);
    }
    return elements;
  }

  /** Freeing an element frees all that it holds, so the walk never enters one that it removes. */
  #remove(parent: Pointer, names: ReadonlySet<string>): void {
    for (const element of this.#children(parent)) {
      if (names.has(this.#c.UTF8ToString(this.#field(element, NODE.name)))) {
        this.#c._xmlUnlinkNode(element);
        this.#c._xmlFreeNode(element);
      } else this.#remove(element, names);
    }
  }

  #serveFiles(): void {
    const c = this.#c;
    const unread = new Map<number, Buffer>();
    let lastHandle = 0;
    const open = (name: Pointer): number => {
      const content = this.#files?.read(c.UTF8ToString(name));
      if (content) unread.set(++lastHandle, content);
      return content ? lastHandle : 0;
    };
    const read = (handle: number, target: Pointer, length: number): number => {
      const content = unread.get(handle) as Buffer;
      const count = content.copy(c.HEAPU8, target, 0, Math.min(length, content.length));
      unread.set(handle, content.subarray(count));
      return count;
    };
    c._xmlRegisterInputCallbacks(
      c.addFunction(() => 1, 'ii'),
      c.addFunction(open, 'ii'),
      c.addFunction(read, 'iiii'),
      c.addFunction((handle: number) => (unread.delete(handle) ? 0 : -1), 'ii'),
    );
  }
}

let current: Instance | undefined;
let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  try {
    const { default: instantiate } = await import('libxml2-wasm/lib/libxml2raw.mjs');
    current = new Instance(await instantiate());
  } finally {
    loading = undefined;
  }
}

/** After any exception the state of an instance is unknown, so the next job gets a new one. */
async function run(job: (instance: Instance) => Violation | undefined): Promise<Violation | undefined> {
  for (let isRetry = false; ; isRetry = true) {
    while (!current) await (loading ??= load());
    try {
      return job(current);
    } catch (error) {
      current = undefined;
      if (error instanceof TooManyErrors) return error.cause as Violation;
      // An earlier document may have done the damage, so this one gets a second try.
      if (isRetry) throw error;
    }
  }
}

/** Why the schema in `file` does not compile, if it does not. */
export const findSchemaFault = (file: string): Promise<Violation | undefined> =>
  run((instance) => instance.compile(file));

/** The first way in which XML breaks the schema in `file`. It must have passed parseXml, which refuses a DOCTYPE. */
export const findViolation = (
  xml: string,
  file: string,
  scope: ValidationScope,
): Promise<Violation | undefined> => run((instance) => instance.validate(xml, file, scope));
