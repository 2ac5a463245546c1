import { readdirSync, statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { rootKey } from '../documents/validate.js';
import { InputError, messageOf } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import { oneLine } from '../journal/describe.js';
import type { SandboxTemplate } from '../sandbox/template.js';
import type { SchemaRoot } from '../services/body.js';
import { loadService } from '../services/load.js';
import { SERVICES } from '../services/registry.js';
import { WsdlFiles, readDescription } from '../soap/wsdl-files.js';
import type { Description } from '../soap/wsdl-files.js';
import { listOf } from '../text/suggest.js';
import { findSchemaFault } from '../xml/libxml2.js';
import { startTags } from '../xml/references.js';
import { outlineOf } from '../xml/schema.js';

/** A folder may hold a whole standard, with hundreds of files that are of no use here. */
const MAX_UNUSED_LINES = 30;

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => resolve(folder, name))
      .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  } catch (error) {
    throw new InputError({
      file: folder,
      message: `cannot be read as a folder: ${describeFileError(error)}`,
    });
  }
}

/** Gives each file of the folder its use, or the reason that it has none. */
class Survey {
  readonly #files: string[];
  readonly #descriptions: Description[];
  readonly #uses = new Map<string, string[]>();
  readonly #reasons = new Map<string, string>();

  constructor(private readonly folder: string) {
    this.#files = filesIn(folder);
    this.#descriptions = this.#files.flatMap((file) => readDescription(file) ?? []);
  }

  get isUsed(): boolean {
    return this.#uses.size > 0;
  }

  /** The schemas that declare these roots. With `mustCompile`, a broken one is an error, and is otherwise left out. */
  async schemasFor(
    roots: readonly SchemaRoot[],
    use: string,
    mustCompile: boolean,
  ): Promise<Record<string, string>> {
    const schemas: Record<string, string> = {};
    for (const file of this.#files.filter(
      (it) => /\.xsd$/i.test(it) || this.#descriptionOf(it)?.kind === 'xsd',
    )) {
      try {
        const { namespace, roots: declared } = outlineOf(file);
        const namesakes = roots.filter(({ root }) => declared.has(root));
        const wanted = namesakes.filter((it) => it.namespace === namespace);
        const fresh = [...new Set(wanted.filter((it) => !(rootKey(it) in schemas)).map(({ root }) => root))];
        if (fresh.length > 0) {
          const fault = await findSchemaFault(file);
          if (fault) throw new Error(fault.message);
          for (const root of fresh) schemas[rootKey({ namespace, root })] = file;
          this.#use(file, `${use}: ${listOf(fresh, 'and')}`);
          this.#useImports(file);
        } else if (wanted.length > 0) {
          this.#reasons.set(
            file,
            `${basename(schemas[rootKey(wanted[0])])} already declares ${wanted[0].root}`,
          );
        } else if (namesakes.length > 0) {
          const [{ root, namespace: ours }] = namesakes;
          this.#reasons.set(
            file,
            `its ${root} is in the namespace ${namespace || '(none)'}, and the mock's is in ${ours}`,
          );
        }
      } catch (error) {
        const message = `is not a usable schema: ${messageOf(error).split('\n')[0]}`;
        if (mustCompile && /\.xsd$/i.test(file))
          throw new InputError({ file: join(this.folder, relative(this.folder, file)), message });
        this.#reasons.set(file, `it ${message}`);
      }
    }
    return schemas;
  }

  /** The first whole WSDL that has this operation. */
  wsdlFor(operation: string, title: string): WsdlFiles | undefined {
    let served: WsdlFiles | undefined;
    for (const main of this.#descriptions.filter(({ kind }) => kind === 'wsdl')) {
      const wsdl = new WsdlFiles(main, this.#descriptions);
      if (!wsdl.operations.includes(operation)) continue;
      const reason =
        (served && `${basename(served.files[0].file)} is served already`) ??
        (wsdl.missing.length > 0 ? `it imports ${wsdl.missing[0]}, which is not in the folder` : undefined) ??
        (startTags(main.text, 'service').length === 0 ? 'it has no service element' : undefined);
      if (reason) {
        this.#reasons.set(main.file, reason);
        continue;
      }
      served = wsdl;
      this.#use(main.file, `served as the WSDL of ${title}`);
      for (const { file } of wsdl.files.slice(1)) this.#useAsPart(file, main.file);
    }
    return served;
  }

  report(): string[] {
    const nameOf = (file: string): string => relative(this.folder, file);
    const used = this.#files.flatMap((file) => {
      const uses = this.#uses.get(file);
      return uses
        ? `used      ${nameOf(file)}: ${uses.filter((it, _, all) => all.length === 1 || !it.startsWith('imported')).join('; ')}`
        : [];
    });
    const unused = this.#files
      .filter((file) => !this.#uses.has(file))
      .sort((a, b) => Number(this.#reasons.has(b)) - Number(this.#reasons.has(a)))
      .map((file) => `not used  ${nameOf(file)}: ${this.#reasons.get(file) ?? this.#plainReason(file)}`);
    const more = unused.length - MAX_UNUSED_LINES;
    const lines = [
      ...used,
      ...unused.slice(0, MAX_UNUSED_LINES),
      ...(more > 0 ? [`not used  ${more} more files`] : []),
    ];
    return [oneLine(`Official files in ${this.folder}`), ...lines.map((line) => `  ${oneLine(line)}`)];
  }

  #descriptionOf(file: string): Description | undefined {
    return this.#descriptions.find((it) => it.file === file);
  }

  #plainReason(file: string): string {
    const kind = this.#descriptionOf(file)?.kind;
    if (kind === 'wsdl') return "it has no operation of the mock's services";
    if (kind === 'xsd') return 'it declares no document that the mock takes or sends';
    return /\.zip$/i.test(file) ? 'unzip it first' : 'it is neither a schema nor a WSDL';
  }

  #use(file: string, use: string): void {
    this.#uses.set(file, [...(this.#uses.get(file) ?? []), use]);
  }

  #useAsPart(file: string, of: string): void {
    if (!this.#uses.has(file)) this.#use(file, `imported by ${basename(of)}`);
  }

  #useImports(file: string): void {
    const schema = this.#descriptionOf(file);
    for (const part of schema ? new WsdlFiles(schema).files.slice(1) : []) this.#useAsPart(part.file, file);
  }
}

/** Reads the folder of `--schemas`. Nothing is ever fetched from an address in it. */
export async function readOfficialFiles(
  folder: string,
): Promise<Pick<SandboxTemplate, 'schemas' | 'official'>> {
  const survey = new Survey(folder);
  const bodies = await Promise.all(SERVICES.map(({ name }) => loadService(name)));
  const sent = bodies.flatMap((body) => body.answerRoots?.() ?? []);
  const taken = bodies.flatMap(({ schemaRoots }) => schemaRoots);
  const schemas = await survey.schemasFor(taken, 'checks what clients send', true);
  const answerSchemas = await survey.schemasFor(sent, 'checks what the mock sends', false);
  const wsdls = Object.fromEntries(
    SERVICES.map(({ name, title }, index) => {
      const { operation } = bodies[index];
      return [name, operation ? survey.wsdlFor(operation, title) : undefined];
    }),
  );
  const report = survey.report();
  if (survey.isUsed) return { schemas, official: { answerSchemas, wsdls, report } };
  throw new InputError([
    {
      file: folder,
      message:
        'holds no XSD for a document that eSett takes or sends, and no WSDL of its services. They are matched by namespace and root element',
    },
    ...report.slice(1).map((message) => ({ message })),
  ]);
}
