import { ACTIVE_ENERGY } from '../../codes/codes.js';
import type { Period } from '../../settlement/aggregate.js';
import { formatSeconds } from '../../time/iso.js';
import { startOf } from '../../time/span.js';
import { node, writeNodes } from '../../xml/write.js';
import type { Piece, XmlNode } from '../../xml/write.js';
import { openRoot } from '../layout.js';
import { isCode } from '../model.js';
import type { Document, Fields, Format, TimeSeries } from '../model.js';
import { PointTemplate, writePoints } from '../points.js';
import { periodsFor, prefixFor, resolutionFor, timeFor } from '../quirks.js';
import type { Quirks } from '../quirks.js';
import { schemeAttributes } from './schemes.js';

/** Who keeps the code list of each element: 260 is ebIX, and 330 the Nordic group. */
const AGENCIES: Record<string, string | undefined> = {
  DocumentType: '260',
  EnergyBusinessProcess: '260',
  EnergyBusinessProcessRole: '330',
  EnergyIndustryClassification: '330',
  UnitType: '330',
  MeteringPointType: '260',
  SettlementMethodType: '260',
  BusinessType: '330',
  AssetType: '330',
  ProductionType: '330',
};

const identification = (code: string, scheme: string): XmlNode =>
  node('Identification', code, schemeAttributes(scheme));

function elements(fields: Fields, quirks: Quirks, ...names: string[]): (XmlNode | undefined)[] {
  return names.map((name) => {
    const value = fields[name];
    if (isCode(value)) return node(name, [identification(value.code, value.codingScheme)]);
    if (value instanceof Date) return node(name, timeFor(quirks, value));
    return typeof value === 'string'
      ? node(name, value, { listAgencyIdentifier: AGENCIES[name] })
      : undefined;
  });
}

function seriesHead(
  { fields, resolution = 'PT15M' }: TimeSeries,
  { span }: Period,
  header: Fields,
  quirks: Quirks,
): (XmlNode | undefined)[] {
  const pick = (...names: string[]): (XmlNode | undefined)[] => elements(fields, quirks, ...names);
  const registered = quirks.has('yearOneRegistration') ? '0001-01-01T00:00:00' : header.Creation;
  return [
    ...elements(
      { ...fields, RegistrationDateTime: registered },
      quirks,
      'Identification',
      'RegistrationDateTime',
    ),
    node('ObservationPeriodTimeSeriesPeriod', [
      node('ResolutionDuration', resolutionFor(quirks, resolution)),
      node('Start', formatSeconds(startOf(span.from))),
      node('End', formatSeconds(startOf(span.to))),
    ]),
    ...pick('BalanceResponsibleInvolvedEnergyParty', 'BalanceSupplierInvolvedEnergyParty'),
    node('ProductIncludedProductCharacteristic', [identification(ACTIVE_ENERGY, 'A10'), ...pick('UnitType')]),
    node(
      'MPDetailMeasurementMeteringPointCharacteristic',
      pick('MeteringPointType', 'SettlementMethodType', 'BusinessType', 'AssetType', 'ProductionType'),
    ),
    ...pick(
      'MeteringPointUsedDomainLocation',
      'MeteringGridAreaUsedDomainLocation',
      'InAreaUsedDomainLocation',
      'OutAreaUsedDomainLocation',
    ),
  ];
}

function pointTemplate(prefix: string): PointTemplate {
  const [point, detail] = ['ObservationIntervalObservationPeriod', 'ObservationDetailEnergyObservation'].map(
    (name) => prefix + name,
  );
  return new PointTemplate({
    open: `    <${point}>\n      <${prefix}Sequence>`,
    afterPosition: `</${prefix}Sequence>\n      <${detail}>\n`,
    around: (element) => [
      `        <${prefix}${element}${element === 'QuantityQuality' ? ' listAgencyIdentifier="330"' : ''}>`,
      `</${prefix}${element}>\n`,
    ],
    close: `      </${detail}>\n    </${point}>\n`,
  });
}

export function* writeEbix(
  format: Pick<Format, 'root' | 'namespace'>,
  { header, series }: Document,
  quirks: Quirks,
): Iterable<Piece> {
  const prefix = prefixFor(quirks);
  const template = pointTemplate(prefix);
  const head = [
    node(
      'Header',
      elements(
        header,
        quirks,
        'Identification',
        'DocumentType',
        'Creation',
        'SenderEnergyParty',
        'RecipientEnergyParty',
      ),
    ),
    node(
      'ProcessEnergyContext',
      elements(
        header,
        quirks,
        'EnergyBusinessProcess',
        'EnergyBusinessProcessRole',
        'EnergyIndustryClassification',
      ),
    ),
  ];
  yield openRoot(format, quirks) + writeNodes(head, 1, prefix);
  for (const each of series) {
    const { resolution = 'PT15M', columns = [], periods = [] } = each;
    // An ebIX series has one period, so a series with a gap is repeated.
    for (const period of periodsFor(quirks, periods, resolution, true)) {
      yield `  <${prefix}PayloadEnergyTimeSeries>\n${writeNodes(seriesHead(each, period, header, quirks), 2, prefix)}`;
      yield* writePoints(template, columns, period, quirks.has('omittedPositions'));
      yield `  </${prefix}PayloadEnergyTimeSeries>\n`;
    }
  }
  yield `</${prefix}${format.root}>`;
}
