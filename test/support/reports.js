// Reports as a party would write them, from the guides and not with the mock's writers.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT, TOMORROW, YESTERDAY } from './mock.js';

export const seed = parse(readFileSync(join(ROOT, 'seed', 'default.yaml'), 'utf8'));
export const { parties, mbas, mgas, productionUnits, regulationObjects } = seed;
export const ESETT = { code: '44X-00000000004B', codingScheme: 'A01' };

export const freshId = () => randomUUID().replaceAll('-', '');
export const repeat = (count, value) => Array(count).fill(value);

/** ENTSO-E leaves, one a line. */
export const leaves = (fields) =>
  Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      value.code
        ? `<${name} v="${value.code}" codingScheme="${value.codingScheme}"/>`
        : `<${name} v="${value}"/>`,
    )
    .join('\n');

/** A value is a quantity, or an object of the point's elements. */
export function period(interval, values, resolution = 'PT15M') {
  const points = values.map(
    (value, index) =>
      `<Interval>${leaves({ Pos: index + 1, ...(typeof value === 'object' ? value : { Qty: value }) }).replaceAll('\n', '')}</Interval>`,
  );
  return `<Period>\n${leaves({ TimeInterval: interval, Resolution: resolution })}\n${points.join('\n')}\n</Period>`;
}

export const entsoe = (root, namespace, header, body) =>
  `<?xml version="1.0" encoding="utf-8"?>\n<${root} xmlns="${namespace}">\n${leaves(header)}\n${body}\n</${root}>`;

export const addressed = (sender, role) => ({
  SenderIdentification: sender,
  SenderRole: role,
  ReceiverIdentification: ESETT,
  ReceiverRole: 'A05',
  CreationDateTime: '2025-11-10T09:00:00Z',
});

export const DOMAIN = { code: '10Y1001A1001A91G', codingScheme: 'A01' };

/** brp1 buys from brp2 in Finland, unless told otherwise. Each of `series` changes one series' elements. */
export function biti({
  from = 'brp1',
  interval = TOMORROW,
  values = repeat(96, 5),
  resolution,
  header,
  series = [{}],
} = {}) {
  const body = series.map(({ periods = period(interval, values, resolution), ...fields }, index) => {
    const elements = {
      SendersTimeSeriesIdentification: `trade-${index + 1}`,
      SendersTimeSeriesVersion: 1,
      BusinessType: 'A08',
      Product: '8716867000030',
      ObjectAggregation: 'A01',
      InArea: mbas.FI,
      OutArea: mbas.FI,
      InParty: parties.brp1,
      OutParty: parties.brp2,
      CapacityAgreementIdentification: undefined,
      MeasurementUnit: 'MWH',
      ...fields,
    };
    return `<ScheduleTimeSeries>\n${leaves(elements)}\n${periods}\n</ScheduleTimeSeries>`;
  });
  const head = {
    DocumentIdentification: freshId(),
    DocumentVersion: 1,
    DocumentType: 'A01',
    ProcessType: 'A59',
    ScheduleClassificationType: 'A02',
    ...addressed(parties[from], parties[from].roles[0]),
    ScheduleTimeInterval: interval,
    Domain: DOMAIN,
    ...header,
  };
  return entsoe('ScheduleDocument', 'urn:entsoe.eu:wgedi:ess:scheduledocument:4:1', head, body.join('\n'));
}

const AGENCIES = {
  A01: 'schemeAgencyIdentifier="305"',
  A10: 'schemeAgencyIdentifier="9"',
  NSE: 'schemeAgencyIdentifier="260" schemeIdentifier="SVK"',
  NFI: 'schemeAgencyIdentifier="260" schemeIdentifier="SLY"',
  NNO: 'schemeAgencyIdentifier="260" schemeIdentifier="SM"',
  NDK: 'schemeAgencyIdentifier="260" schemeIdentifier="DK"',
};

const identified = (fields) =>
  Object.entries(fields)
    .map(([name, it]) =>
      it
        ? `<rsm:${name}><rsm:Identification ${AGENCIES[it.codingScheme]}>${it.code}</rsm:Identification></rsm:${name}>\n`
        : '',
    )
    .join('');

const texts = (fields) =>
  Object.entries(fields)
    .map(([name, text]) => (text === undefined ? '' : `<rsm:${name}>${text}</rsm:${name}>`))
    .join('');

function ebix(
  root,
  type,
  { from = 'dso1', id = freshId(), interval = YESTERDAY, resolution = 'PT15M', unit = 'MWH', values },
  who,
  kind,
  where,
) {
  const [start, end] = interval.replaceAll('Z', ':00Z').split('/');
  const points = values.map((value, index) => {
    const detail = texts(typeof value === 'object' ? value : { EnergyQuantity: value });
    return `<rsm:ObservationIntervalObservationPeriod><rsm:Sequence>${index + 1}</rsm:Sequence><rsm:ObservationDetailEnergyObservation>${detail}</rsm:ObservationDetailEnergyObservation></rsm:ObservationIntervalObservationPeriod>\n`;
  });
  return `<rsm:${root} xmlns:rsm="un:unece:260:data:EEM-${root}">
<rsm:Header>${texts({ Identification: id, DocumentType: type, Creation: '2025-11-10T09:00:00Z' })}
${identified({ SenderEnergyParty: parties[from], RecipientEnergyParty: ESETT })}</rsm:Header>
<rsm:ProcessEnergyContext>${texts({ EnergyBusinessProcess: 'E44', EnergyBusinessProcessRole: 'DDX', EnergyIndustryClassification: 23 })}</rsm:ProcessEnergyContext>
<rsm:PayloadEnergyTimeSeries>${texts({ Identification: 'metered-1', RegistrationDateTime: '2025-11-10T09:00:00Z' })}
<rsm:ObservationPeriodTimeSeriesPeriod>${texts({ ResolutionDuration: resolution, Start: start, End: end })}</rsm:ObservationPeriodTimeSeriesPeriod>
${identified(who)}<rsm:ProductIncludedProductCharacteristic><rsm:Identification schemeAgencyIdentifier="9">8716867000030</rsm:Identification>${texts({ UnitType: unit })}</rsm:ProductIncludedProductCharacteristic>
<rsm:MPDetailMeasurementMeteringPointCharacteristic>${texts(kind)}</rsm:MPDetailMeasurementMeteringPointCharacteristic>
${identified(where)}${points.join('')}</rsm:PayloadEnergyTimeSeries>
</rsm:${root}>`;
}

export function reci({
  retailer = 're1',
  brp,
  mga = 'fi-north',
  method = 'E02',
  type = 'A04',
  values = repeat(96, -7),
  ...rest
} = {}) {
  const who = {
    BalanceResponsibleInvolvedEnergyParty: parties[brp],
    BalanceSupplierInvolvedEnergyParty: parties[retailer],
  };
  const kind = { MeteringPointType: 'E17', SettlementMethodType: method, BusinessType: type };
  return ebix(
    'AggregatedDataPerMGAForSettlementForSettlementResponsible',
    'E31',
    { values, ...rest },
    who,
    kind,
    { MeteringGridAreaUsedDomainLocation: mgas[mga] },
  );
}

export function mergedReci({ assetType = 'B16', values = repeat(96, 2), ...rest } = {}) {
  const kind = {
    MeteringPointType: 'E18',
    SettlementMethodType: 'E02',
    BusinessType: 'A01',
    AssetType: assetType,
    ProductionType: 'Z02',
  };
  const where = { MeteringGridAreaUsedDomainLocation: mgas['fi-south'] };
  return ebix(
    'AggregatedProductionPerMGAForSettlementForSettlementResponsible',
    'E31',
    { values, ...rest },
    { BalanceSupplierInvolvedEnergyParty: parties.re1 },
    kind,
    where,
  );
}

export function rpmi({ at = productionUnits['fi-hydro'], values = repeat(96, 12), ...rest } = {}) {
  return ebix(
    'ValidatedDataForSettlementForAggregator',
    'E66',
    { values, ...rest },
    {},
    { MeteringPointType: 'E18' },
    { MeteringPointUsedDomainLocation: at },
  );
}

export function mgxi({
  own = 'fi-north',
  into = 'fi-north',
  outOf = 'se-north',
  values = repeat(96, 3),
  ...rest
} = {}) {
  const where = {
    MeteringGridAreaUsedDomainLocation: mgas[own],
    InAreaUsedDomainLocation: mgas[into],
    OutAreaUsedDomainLocation: mgas[outOf],
  };
  return ebix(
    'AggregatedDataPerNeighboringGridForSettlementForSettlementResponsible',
    'E31',
    { values, ...rest },
    {},
    { MeteringPointType: 'E20' },
    where,
  );
}
