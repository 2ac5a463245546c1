import { withNames } from '../../codes/naming.js';
import type { Block, ReadDocument, ReadSeries } from '../../documents/model.js';
import { findPlaces } from '../../documents/find-places.js';
import { checkSchema } from '../../documents/validate.js';
import { listOf, quote } from '../../text/suggest.js';
import type { SandboxTemplate } from '../../sandbox/template.js';
import { XmlError } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { parseXml } from '../../xml/parse.js';
import { checkTablePeriods, intervalOf } from './check-periods.js';
import { RowCheck } from './check-rows.js';
import { RESERVE_BID, SUBMISSIONS } from './formats.js';
import type { TransparencyFormat } from './formats.js';
import * as at from './names.js';
import { MAX_OBJECTIONS, Review } from './review.js';
import type { Remarks } from './review.js';
import { summariseAllocation, summariseBid } from './summary.js';
import type { SeriesSummary } from './summary.js';
import { eic, offsetOf, textOf, used } from './table.js';
import type { Table } from './table.js';
import { ALLOCATION, BALANCING_TABLES, BIDS, USE_OF_ALLOCATION } from './tables.js';

export interface SubmissionJob {
  kind: 'transparency';
  xml: string;
  schemas: SandboxTemplate['schemas'];
}

/** All that can be said of a document without the market and earlier revisions. */
export interface TransparencyInspection extends Remarks {
  dataFlow?: string;
  header?: Block;
  /** The names of the header's area and interval. */
  names?: Pick<TransparencyFormat, 'area' | 'interval'>;
  series: SeriesSummary[];
}

export function unreadable(error: XmlError): TransparencyInspection {
  const inspection = { objections: [], findings: [], series: [] };
  new Review(inspection).objectToXml(error);
  return inspection;
}

function formatOf({ name, namespace, offset }: XmlElement): TransparencyFormat {
  const versions = SUBMISSIONS.filter(({ root }) => root === name);
  const format = versions.find((it) => it.namespace === namespace);
  if (format) return format;
  const rule =
    versions.length > 0
      ? `${name} is in the namespace ${quote(namespace)}. It must be ${listOf(versions.map((it) => it.namespace))}`
      : `The root is ${quote(name)}. It must be ${listOf([...new Set(SUBMISSIONS.map(({ root }) => root))])}`;
  throw new XmlError(rule, offset);
}

const isUse = (series: ReadSeries): boolean =>
  USE_OF_ALLOCATION.series.businessType?.codes?.includes(textOf(series, 'businessType') ?? '') ?? false;

function tableOf(
  format: TransparencyFormat,
  { header, series }: ReadDocument,
  review: Review,
): Table | undefined {
  if (format.root === RESERVE_BID.root) return BIDS;
  const type = textOf(header, 'type') ?? '';
  const table = BALANCING_TABLES.find((it) => it.header.type?.codes?.includes(type));
  if (table) return table === ALLOCATION && series.some(isUse) ? USE_OF_ALLOCATION : table;
  const types = BALANCING_TABLES.map((it) => `${it.header.type?.codes?.[0]} (article ${it.article})`);
  review.object(
    'dependency',
    `type is ${quote(type)}. It must be ${withNames('documentType', types)}.`,
    offsetOf(header, 'type'),
  );
  return undefined;
}

function checkTable(
  format: TransparencyFormat,
  { header, series }: ReadDocument,
  table: Table,
  review: Review,
): SeriesSummary[] {
  const rows = { ...table.header, [format.area]: eic('domain'), [format.interval]: used() };
  new RowCheck(table.article, review).block(header, rows);
  const interval = header.values[format.interval];
  const whole = interval && intervalOf(format.interval, interval.text, interval.offset, review);
  if (series.length === 0) review.object('missing', 'The document has no time series.', header.offset);
  if (table === USE_OF_ALLOCATION && series.every(isUse)) {
    const types = listOf(ALLOCATION.series.businessType?.codes ?? []);
    const text = `No series has businessType ${types}. Data for article 12.3.i must come with the data for 12.3.h.`;
    review.object('seriesMissing', text, header.offset);
  }

  const ids = new Set<string>();
  const summaries: SeriesSummary[] = [];
  for (const each of series) {
    const own = table === USE_OF_ALLOCATION && !isUse(each) ? ALLOCATION : table;
    if (own === BIDS) summaries.push(summariseBid(each));
    if (own === ALLOCATION) summaries.push(summariseAllocation(each));
    if (review.remarks.objections.length >= MAX_OBJECTIONS) continue;
    const subject = { header, series: each };
    const ofSeries = review.of(each.id);
    if (ids.has(each.id))
      ofSeries.object('seriesId', 'mRID is that of an earlier series. Each must be unique.', each.offset);
    ids.add(each.id);
    const check = new RowCheck(own.article, ofSeries, subject);
    check.block(each, own.series);
    checkTablePeriods(each, own, whole, ofSeries);
    check.points(each, own.point);
    for (const note of own.notes) note(subject, ofSeries);
  }
  return summaries;
}

/** The tables are applied even where the schema fails, so that one answer tells as much as it can. */
export async function inspectSubmission({ xml, schemas }: SubmissionJob): Promise<TransparencyInspection> {
  try {
    const root = parseXml(xml);
    const format = formatOf(root);
    const document = format.read(root);
    const review = new Review({ objections: [], findings: [] });
    try {
      await checkSchema(xml, root, format, schemas);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      review.of(findPlaces(xml, 'request', [error.where])[0]?.series ?? '').objectToXml(error);
    }
    const table = tableOf(format, document, review);
    const series = table ? checkTable(format, document, table, review) : [];
    // Only what the service looks at, since a header can hold any number of stray elements.
    const kept = ['mRID', 'revisionNumber', 'type', 'createdDateTime', at.SENDER, at.SENDER_ROLE, at.SUBJECT];
    const values = [...kept, format.area, format.interval].map(
      (name) => [name, document.header.values[name]] as const,
    );
    return {
      ...review.remarks,
      dataFlow: table?.dataFlow,
      header: { offset: root.offset, values: Object.fromEntries(values), groups: {} },
      names: { area: format.area, interval: format.interval },
      series,
    };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return unreadable(error);
  }
}
