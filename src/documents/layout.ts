import { XSD, XSI } from '../soap/namespaces.js';
import { oncePer } from '../text/once-per.js';
import type { XmlElement } from '../xml/element.js';
import { node, writeAttributes, writeNodes } from '../xml/write.js';
import type { Piece, XmlNode } from '../xml/write.js';
import { isGroups } from './model.js';
import type { Block, Document, Fields, Format, Heading, ReadDocument, ReadValue, Value } from './model.js';
import { PointTemplate, mayDropZeros, writePoints } from './points.js';
import { NO_QUIRKS, declarationFor, periodsFor, prefixFor, resolutionFor } from './quirks.js';
import type { Quirks } from './quirks.js';
import { readPoints } from './read-points.js';
import type { PointSpelling, TakenPoints } from './read-points.js';

/** The order of a document's elements. ENTSO-E and CIM documents both have this shape. */
export interface Layout extends Pick<Format, 'root' | 'namespace' | 'schema' | 'isCertain'> {
  /** Set where eSett's root element declares its namespace and nothing else. */
  isRootBare?: boolean;
  header: readonly string[];
  /** `Period` stands where the periods go. The first element identifies the series. */
  series?: { element: string; fields: readonly string[]; point?: string };
}

/** How a family of formats spells its leaves. */
export interface Dialect {
  names: Record<'interval' | 'resolution' | 'position' | 'point', string>;
  /** The header element behind each part of the heading. The first that is present counts. */
  heading: Record<keyof Heading, readonly string[]>;
  leaf(name: string, value: Exclude<Value, readonly Fields[] | undefined>, quirks: Quirks): XmlNode;
  around(element: string, prefix: string): [before: string, after: string];
  /** Undefined for an element that is a group. */
  readLeaf(element: XmlElement): ReadValue | undefined;
  header: Format['header'];
}

export function openRoot(
  { root, namespace, isRootBare }: Pick<Layout, 'root' | 'namespace' | 'isRootBare'>,
  quirks: Quirks,
): string {
  const prefix = prefixFor(quirks);
  // As in eSett's examples, which name the file after the namespace.
  const isNamed = /^urn:(entsoe|ediel)/.test(namespace);
  const schemaHints = {
    'xsi:schemaLocation': isNamed ? `${namespace} ${namespace.replace(/[:.]/g, '-')}.xsd` : undefined,
    'xmlns:xsd': XSD,
    'xmlns:xsi': XSI,
  };
  const attributes = {
    ...(isRootBare ? {} : schemaHints),
    [prefix ? `xmlns:${prefix.slice(0, -1)}` : 'xmlns']: namespace,
  };
  return `${declarationFor(quirks)}<${prefix}${root}${writeAttributes(attributes)}>\n`;
}

function nodesOf(dialect: Dialect, fields: Fields, order: readonly string[], quirks: Quirks): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (const name of order) {
    const value = fields[name];
    if (isGroups(value))
      nodes.push(...value.map((group) => node(name, nodesOf(dialect, group, Object.keys(group), quirks))));
    else if (value !== undefined) nodes.push(dialect.leaf(name, value, quirks));
  }
  return nodes;
}

function pointTemplate(dialect: Dialect, point: string, prefix: string): PointTemplate {
  const around = (element: string): [string, string] => {
    const [before, after] = dialect.around(element, prefix);
    return [`        ${before}`, `${after}\n`];
  };
  const [beforePosition, afterPosition] = around(dialect.names.position);
  return new PointTemplate({
    open: `      <${prefix}${point}>\n${beforePosition}`,
    afterPosition,
    around,
    close: `      </${prefix}${point}>\n`,
  });
}

/** Works out all that is the same for each document of a layout. */
function writerOf(dialect: Dialect, layout: Layout, quirks: Quirks): (document: Document) => Iterable<Piece> {
  const { names } = dialect;
  const prefix = prefixFor(quirks);
  const root = openRoot(layout, quirks);
  const { element = '', fields = [], point = names.point } = layout.series ?? {};
  const periodsAt = fields.includes('Period') ? fields.indexOf('Period') : fields.length;
  const [beforePeriods, afterPeriods] = [fields.slice(0, periodsAt), fields.slice(periodsAt)];
  const template = pointTemplate(dialect, point, prefix);
  const text = (values: Fields, order: readonly string[], depth: number): string =>
    writeNodes(nodesOf(dialect, values, order, quirks), depth, prefix);

  return function* (document) {
    yield root + text(document.header, layout.header, 1);
    for (const series of document.series) {
      const { resolution = 'PT15M', columns = [], periods = [] } = series;
      const mayDrop = mayDropZeros(columns);
      yield `  <${prefix}${element}>\n${text(series.fields, beforePeriods, 2)}`;
      for (const period of periodsFor(quirks, periods, resolution, mayDrop)) {
        const head = [
          dialect.leaf(names.interval, period.span, quirks),
          dialect.leaf(names.resolution, resolutionFor(quirks, resolution), quirks),
        ];
        yield `    <${prefix}Period>\n${writeNodes(head, 3, prefix)}`;
        yield* writePoints(template, columns, period, mayDrop && quirks.has('omittedPositions'));
        yield `    </${prefix}Period>\n`;
      }
      yield `${text(series.fields, afterPeriods, 2)}  </${prefix}${element}>\n`;
    }
    yield `</${prefix}${layout.root}>`;
  };
}

export function readBlock(parent: XmlElement, readLeaf: Dialect['readLeaf'], skip?: string): Block {
  const values = new Map<string, ReadValue>();
  const groups = new Map<string, Block[]>();
  for (const element of parent.children) {
    if (element.name === skip) continue;
    const leaf = readLeaf(element);
    if (leaf) values.set(element.name, values.get(element.name) ?? leaf);
    else if (groups.has(element.name)) groups.get(element.name)?.push(readBlock(element, readLeaf));
    else groups.set(element.name, [readBlock(element, readLeaf)]);
  }
  return { offset: parent.offset, values: Object.fromEntries(values), groups: Object.fromEntries(groups) };
}

const spellingOf = (dialect: Dialect, { series }: Layout): PointSpelling => ({
  parent: 'Period',
  element: series?.point ?? dialect.names.point,
  position: dialect.names.position,
  textOf: (leaf) => dialect.readLeaf(leaf)?.text ?? '',
});

function read(dialect: Dialect, layout: Layout, root: XmlElement, taken?: TakenPoints): ReadDocument {
  const { names } = dialect;
  const readLeaf: Dialect['readLeaf'] = (element) => dialect.readLeaf(element);
  const { element, fields = [] } = layout.series ?? {};
  const spelling = spellingOf(dialect, layout);
  const named = (parent: XmlElement, name?: string): XmlElement[] =>
    parent.children.filter((it) => it.name === name);
  const header = readBlock(root, readLeaf, element);
  const heading = Object.entries(dialect.heading).map(([part, elements]) => [
    part,
    elements.map((name) => header.values[name]).find(Boolean),
  ]);
  const series = named(root, element).map((it) => {
    const block = readBlock(it, readLeaf, 'Period');
    const periods = named(it, 'Period').map((period) => {
      const { values } = readBlock(period, readLeaf, spelling.element);
      return {
        offset: period.offset,
        interval: values[names.interval]?.text ?? '',
        resolution: values[names.resolution]?.text ?? '',
        ...readPoints(period, spelling, taken),
      };
    });
    return { ...block, id: block.values[fields[0]]?.text ?? '', periods };
  });
  return { heading: Object.fromEntries(heading) as Heading, header, series };
}

export function formatOf(dialect: Dialect, layout: Layout): Format {
  const { root, namespace, schema, isCertain, series } = layout;
  const writerFor = oncePer((quirks: Quirks) => writerOf(dialect, layout, quirks));
  return {
    root,
    namespace,
    schema,
    isCertain,
    seriesElement: series?.element,
    seriesId: series?.fields[0] ?? '',
    points: spellingOf(dialect, layout),
    header: dialect.header,
    write: (document, quirks = NO_QUIRKS) => writerFor(quirks)(document),
    read: (element, taken) => read(dialect, layout, element, taken),
  };
}
