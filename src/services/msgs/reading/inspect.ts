import { describeValues, withName } from '../../../codes/naming.js';
import { acknowledgementDocument } from '../../../documents/acknowledgement/format.js';
import type { Format, ReadDocument } from '../../../documents/model.js';
import { TakenPoints } from '../../../documents/read-points.js';
import { checkSchema } from '../../../documents/validate.js';
import type { IgnoredElement } from '../../../documents/validate.js';
import { listOf, nearest, quote } from '../../../text/suggest.js';
import type { Refusal } from '../../../exchange/refusal.js';
import { XmlError, asSentence } from '../../../xml/element.js';
import type { XmlElement } from '../../../xml/element.js';
import { MAX_ELEMENTS, parseXml } from '../../../xml/parse.js';
import { lineOf, withLineFeeds } from '../../../xml/place.js';
import { Slicer } from '../../../xml/slices.js';
import { INBOUND } from '../flows/index.js';
import { flowsFitting } from '../recognition.js';
import { ACK, inUsualNamespace } from './party-acknowledgement.js';
import { areAllValidInParallel } from './validate-slices.js';

export const notValid = ({ message, explanation, where }: XmlError, xml = ''): Refusal => ({
  outcome: 'NOT_VALID_DATA_FLOW',
  explanation,
  wireText: `${where === undefined ? '' : `Line ${lineOf(xml, where)}: `}${asSentence(message)}`,
  where,
});

/** What can be learnt of a document without the market. It is plain data, so a worker can hand it over. */
export interface Inspection {
  dataFlow?: string;
  document?: ReadDocument;
  refusal?: Refusal;
  /** Elements that our schema lacks. */
  ignored?: IgnoredElement[];
}

export const INBOUND_FORMATS: readonly Format[] = [
  ...new Set(INBOUND.flatMap(({ formats }) => formats)),
  acknowledgementDocument,
];

const versionIn = (namespace: string): string | undefined =>
  /:(\d+:\d+)$/.exec(namespace)?.[1].replace(':', '.');

function adviseOnRoot({ name, namespace, attributes: { DtdVersion, DtdRelease = '0' } }: XmlElement): string {
  const namespaces = INBOUND_FORMATS.filter(({ root }) => root === name).map((format) => format.namespace);
  if (namespaces.length === 0) {
    const meant = nearest(
      name,
      INBOUND_FORMATS.map(({ root }) => root),
    );
    return meant ? `Did you mean ${meant}?` : 'See "esett-mock example" for the flows that it does.';
  }
  const given = versionIn(namespace) ?? (DtdVersion && `${DtdVersion}.${DtdRelease}`.slice(0, 10));
  const taken = namespaces.flatMap((it) => versionIn(it) ?? []);
  const other =
    given && taken.length > 0 && !taken.includes(given)
      ? `That is version ${given}, and eSett takes ${listOf(taken)}. `
      : '';
  return `${other}Its namespace must be ${listOf(namespaces)}.`;
}

function unknownRoot(root: XmlElement): Refusal {
  const { name, namespace, offset } = root;
  const advice = adviseOnRoot(root);
  const explanation = `eSett takes no ${quote(name)} in ${namespace ? `the namespace ${quote(namespace)}` : 'no namespace'}. ${advice}`;
  return { outcome: 'UNRESOLVED_DATA_FLOW', explanation, where: offset };
}

function unknownKind({ header }: ReadDocument, format: Format): Refusal {
  const candidates = INBOUND.filter(({ formats }) => formats.includes(format));
  const names = [...new Set(candidates.flatMap(({ recognisedBy }) => Object.keys(recognisedBy)))];
  const given = names.map((name) => `${name} ${quote(header.values[name]?.text ?? '')}`).join(' and ');
  const known = candidates.map(
    ({ code, recognisedBy }) =>
      `${withName('dataFlow', code)} has ${Object.entries(recognisedBy)
        .map(([name, codes]) => describeValues(name, codes))
        .join(' with ')}`,
  );
  const explanation = `No flow is a ${format.root} with ${given}. ${known.join('. ')}.`;
  return { outcome: 'UNRESOLVED_DATA_FLOW', explanation, where: header.values[names[0]]?.offset };
}

const formatOf = ({ name, namespace }: XmlElement): Format | undefined =>
  INBOUND_FORMATS.find((it) => it.root === name && it.namespace === namespace);

function parseTakingPoints(xml: string, slicer: Slicer): [root: XmlElement, TakenPoints] {
  const taken = new TakenPoints();
  let format: Format | false | undefined;
  const tree = parseXml(xml, MAX_ELEMENTS, (element, parent, root) => {
    slicer.note(element, parent, root);
    format ??= formatOf(root) ?? false;
    return format && taken.take(element, parent, format.points);
  });
  return [tree, taken];
}

/** Checks that a document is well-formed, of a known flow, and fits its schema. */
export async function inspect(xml: string, schemas: Readonly<Record<string, string>>): Promise<Inspection> {
  const inspection: Inspection = {};
  try {
    const slicer = new Slicer();
    const [root, taken] = parseTakingPoints(xml, slicer);
    const wholeTree = (): XmlElement => (taken.isTreeThinned ? parseXml(xml) : root);
    const respelt = inUsualNamespace(xml, root);
    const format = respelt ? acknowledgementDocument : formatOf(root);
    if (!format) return { refusal: unknownRoot(root) };
    const document = (inspection.document = format.read(root, taken));
    const codes =
      format === acknowledgementDocument
        ? [ACK]
        : flowsFitting(INBOUND, format, document).map(({ code }) => code);
    if (codes.length === 1) inspection.dataFlow = codes[0];
    const isValidInSlices = async (schema: string, ignored: ReadonlySet<string>): Promise<boolean> => {
      const slices = respelt ? undefined : slicer.slices(withLineFeeds(xml));
      return slices !== undefined && areAllValidInParallel({ kind: 'slices', slices, schema, ignored });
    };
    // Several fit only if the header lacks an element, and the schema says best which.
    const ignored =
      codes.length > 0
        ? await checkSchema(respelt ?? xml, root, format, schemas, { wholeTree, isValidInSlices })
        : [];
    if (!inspection.dataFlow) return { document, refusal: unknownKind(document, format) };
    inspection.ignored = ignored;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    inspection.refusal = notValid(error, xml);
  }
  return inspection;
}
