// The documents of the inbound flows that reports.js lacks, as a party would write them from the guides.
// Each takes its sender, an interval of whole quarters, a value for each, and elements to change.
import {
  DOMAIN,
  ESETT,
  addressed,
  entsoe,
  freshId,
  leaves,
  mbas,
  mgas,
  parties,
  period,
  regulationObjects,
  seed,
} from './reports.js';

const ENERGY = '8716867000030';
const roleOf = (from) => parties[from].roles[0];
const group = (name, ...content) => `<${name}>\n${content.join('\n')}\n</${name}>`;

const heading = (from, fields) => ({
  DocumentIdentification: freshId(),
  DocumentVersion: 1,
  ...fields,
  ...addressed(parties[from], roleOf(from)),
});

function schedule({ from, interval, values }, DocumentType, ProcessType, subject, fields) {
  const header = {
    ...heading(from, { DocumentType, ProcessType, ScheduleClassificationType: 'A02' }),
    ScheduleTimeInterval: interval,
    Domain: DOMAIN,
    ...subject,
  };
  const { BusinessType, ...where } = fields;
  const series = leaves({
    SendersTimeSeriesIdentification: 'series-1',
    SendersTimeSeriesVersion: 1,
    BusinessType,
    Product: ENERGY,
    ObjectAggregation: 'A01',
    ...where,
    MeasurementUnit: 'MWH',
  });
  const body = group('ScheduleTimeSeries', series, period(interval, values));
  return entsoe('ScheduleDocument', 'urn:entsoe.eu:wgedi:ess:scheduledocument:4:1', header, body);
}

export function pxti({ from = 'nemo', brp = 'brp1', process = 'A01', series, ...rest }) {
  const subject = { SubjectParty: parties[brp], SubjectRole: 'A08' };
  return schedule({ from, ...rest }, 'A01', process, subject, {
    BusinessType: 'A08',
    InArea: mbas.FI,
    ...series,
  });
}

export function pxfi({ from = 'nemo', series, ...rest }) {
  return schedule(
    { from, ...rest },
    'A55',
    'A01',
    {},
    { BusinessType: 'A66', InArea: mbas.FI, OutArea: mbas.NO4, ...series },
  );
}

function publication({ from, interval, resolution, values, series }, ProcessType, BusinessType) {
  const header = {
    ...heading(from, { DocumentType: 'A44', ProcessType }),
    PublicationTimeInterval: interval,
    Domain: DOMAIN,
  };
  const fields = {
    TimeSeriesIdentification: 'series-1',
    BusinessType,
    InArea: mbas.FI,
    OutArea: mbas.FI,
    Currency: 'EUR',
    MeasureUnitPrice: 'MWH',
    ...series,
  };
  const points = values.map((value) =>
    fields.BusinessType === 'B22' ? { Direction: value } : { Price: value },
  );
  const body = group('PublicationTimeSeries', leaves(fields), period(interval, points, resolution));
  return entsoe('PublicationDocument', 'urn:ediel:org:neg:ecan:publicationdocument:1:0', header, body);
}

export const spti = (options) => publication({ from: 'nemo', ...options }, 'A01', 'A62');
export const repi = ({ process = 'A30', ...options }) =>
  publication({ from: 'tso-fi', ...options }, process, 'B20');

export function prpi({ from = 'tso-fi', interval, values, process = 'A17', series }) {
  const header = {
    ...heading(from, { DocumentType: 'A14', ProcessType: process }),
    TimePeriodCovered: interval,
    Domain: DOMAIN,
  };
  const fields = {
    TimeSeriesIdentification: 'series-1',
    BusinessType: 'A01',
    Product: ENERGY,
    ConnectingArea: mbas.FI,
    ResourceObject: regulationObjects['ro-fi-hydro'],
    ResourceProvider: parties.brp1,
    MeasurementUnit: 'MWH',
    ...series,
  };
  const body = group('PlannedResourceTimeSeries', leaves(fields), period(interval, values));
  return entsoe(
    'PlannedResourceScheduleDocument',
    'urn:entsoe.eu:wgedi:errp:plannedresourcescheduledocument:5:0',
    header,
    body,
  );
}

function allocation(
  { from = 'tso-fi', interval, values, process = 'A30', series },
  DocumentType,
  unit,
  object,
  reasons,
) {
  const header = {
    ...heading(from, { DocumentType, ProcessType: process }),
    ReserveBidTimeInterval: interval,
    Domain: DOMAIN,
  };
  const fields = {
    TimeSeriesIdentification: 'series-1',
    TenderingParty: parties.bsp1,
    BusinessType: 'A10',
    AcquiringArea: mbas.FI,
    MeasureUnitQuantity: unit,
    Currency: 'EUR',
    ReserveObject: object,
    Direction: 'A01',
    ...series,
  };
  const why = reasons.map((ReasonCode) => group('Reason', leaves({ ReasonCode })));
  const body = group('AllocationTimeSeries', leaves(fields), period(interval, values), ...why);
  return entsoe(
    'ReserveAllocationResultDocument',
    'urn:ediel:org:neg:errp:reserveallocationresultdocument:1:0',
    header,
    body,
  );
}

export const acri = (options) =>
  allocation(options, 'A38', 'MWH', regulationObjects['ro-fi-hydro'], ['Z31', 'Z58']);
export const crei = (options) => allocation(options, 'A81', 'MAW', undefined, ['Z31']);

/** CIM has its values as text, where the older ENTSO-E documents have the attribute v. */
const elements = (fields) =>
  Object.entries(fields)
    .map(([name, value]) =>
      value.code
        ? `<${name} codingScheme="${value.codingScheme}">${value.code}</${name}>`
        : `<${name}>${value}</${name}>`,
    )
    .join('\n');

function cim(
  root,
  namespace,
  { from, interval, values },
  { kind, intervalName, after, series, valueName = 'quantity' },
) {
  const [start, end] = interval.split('/');
  const points = values.map((value, index) =>
    group('Point', elements({ position: index + 1, [valueName]: value })),
  );
  const content = elements({
    mRID: freshId(),
    revisionNumber: 1,
    ...kind,
    'sender_MarketParticipant.mRID': parties[from],
    'sender_MarketParticipant.marketRole.type': roleOf(from),
    'receiver_MarketParticipant.mRID': ESETT,
    'receiver_MarketParticipant.marketRole.type': 'A05',
    createdDateTime: '2025-11-10T09:00:00Z',
    [intervalName]: elements({ start, end }),
    ...after,
    TimeSeries: elements({
      mRID: 'series-1',
      ...series,
      Period: [elements({ timeInterval: elements({ start, end }), resolution: 'PT15M' }), ...points].join(
        '\n',
      ),
    }),
  });
  return `<${root} xmlns="urn:iec62325.351:tc57wg16:${namespace}">\n${content}\n</${root}>`;
}

export const epfi = ({ from = 'tso-no', series, ...rest }) =>
  cim(
    'Schedule_MarketDocument',
    '451-2:scheduledocument:5:1',
    { from, ...rest },
    {
      kind: { type: 'A55', 'process.processType': 'Z15', 'process.classificationType': 'A02' },
      intervalName: 'schedule_Time_Period.timeInterval',
      after: { 'domain.mRID': DOMAIN },
      series: {
        version: 1,
        businessType: 'A06',
        product: ENERGY,
        objectAggregation: 'A01',
        'in_Domain.mRID': mbas.NO2,
        'out_Domain.mRID': seed.externalAreas.NSL,
        'measurement_Unit.name': 'MWH',
        ...series,
      },
    },
  );

export const spci = ({ from = 'selecting-service', series, ...rest }) =>
  cim(
    'Publication_MarketDocument',
    '451-3:publicationdocument:7:1',
    { from, ...rest },
    {
      kind: { type: 'A52' },
      intervalName: 'period.timeInterval',
      valueName: 'price.amount',
      series: {
        businessType: 'A62',
        'in_Domain.mRID': mbas.FI,
        'out_Domain.mRID': mbas.FI,
        'currency_Unit.name': 'EUR',
        'price_Measure_Unit.name': 'MWH',
        ...series,
      },
    },
  );

export const deri = ({ from = 'bsp1', series, ...rest }) =>
  cim(
    'Activation_MarketDocument',
    '451-7:activationdocument:6:2',
    { from, ...rest },
    {
      kind: { type: 'A83' },
      intervalName: 'activation_Time_Period.timeInterval',
      series: {
        'resourceProvider_MarketParticipant.mRID': parties.bsp1,
        businessType: 'A96',
        'acquiring_Domain.mRID': DOMAIN,
        'connecting_Domain.mRID': mbas.FI,
        'measurement_Unit.name': 'MWH',
        'flowDirection.direction': 'A01',
        'marketObjectStatus.status': 'A07',
        'registeredResource.mRID': regulationObjects['ro-fi-hydro'],
        ...series,
      },
    },
  );

// Structure applies from `start` until `end`, instants such as 2025-11-19T22:00:00Z. Either can be left out.

function masterData(root, name, from, DocumentType, details) {
  const header = heading(from, { DocumentVersion: undefined, DocumentType, ProcessType: 'Z07' });
  return entsoe(root, `urn:ediel:org:masterdata:${name}`, header, details);
}

function partyMasterData(
  { from = 'dso1', retailer = 're1', mga = 'fi-north', status = 'A14', start, end },
  kind,
) {
  const details = leaves({
    SubjectParty: parties[retailer],
    SubjectPartyRole: roleOf(retailer),
    MeteringGridAreaIdentification: mgas[mga],
    Status: status,
    ValidityStart: start,
    ValidityEnd: end,
    ...kind,
  });
  return masterData(
    'NEGPartyMasterDataDocument',
    'partymasterdatadocument:1:2',
    from,
    'Z12',
    group('PartyDetails', details),
  );
}

export const mgri = (options) => partyMasterData(options, { BusinessType: 'B29' });
export const coni = ({ type = 'A15', method = 'E02', ...rest }) =>
  partyMasterData(rest, { BusinessType: type, SettlementMethod: method });

export const NEW_UNIT = { code: '643000999000000990', codingScheme: 'A10' };

export function prui({
  from = 'dso1',
  unit = NEW_UNIT,
  retailer = 're1',
  mga = 'fi-north',
  type = 'Z01',
  capacity = 12,
  assetType = 'B19',
  status = 'A14',
  start,
  end,
}) {
  const details = group(
    'ResourceObjectDetails',
    leaves({
      ResourceObjectIdentification: unit,
      ResourceObjectName: 'Uusituuli',
      ObjectAggregation: 'A06',
      Status: status,
      ValidityStart: start,
      ValidityEnd: end,
      AssetType: assetType,
      ProductionType: type,
      MeasureUnit: 'MAW',
      Capacity: capacity,
    }),
    group('PartyDetails', leaves({ SubjectParty: parties[retailer], SubjectPartyRole: 'A12' })),
    group('RelatedArea', leaves({ AreaIdentification: mgas[mga], TypeOfArea: 'Z02' })),
  );
  return masterData(
    'NEGResourceObjectMasterDataDocument',
    'resourceobjectmasterdatadocument:1:3',
    from,
    'Z13',
    details,
  );
}

function tradeStructure(from, type, { status = 'A14', start, end }, trade) {
  const details = leaves({
    TradeIdentification: 'trade-1',
    Status: status,
    ValidityStart: start,
    ValidityEnd: end,
    ...trade,
  });
  return masterData(
    'RequestTradeStructureDocument',
    'requesttradestructuredocument:1:0',
    from,
    type,
    group('TradeDetails', details),
  );
}

export const btri = ({ from = 'brp1', mba = 'FI', buyer = 'brp1', seller = 'brp3', ...validity }) =>
  tradeStructure(from, 'Z24', validity, {
    Area: mbas[mba],
    InParty: parties[buyer],
    OutParty: parties[seller],
  });

export const pxmi = ({ from = 'nemo', trader = 're1', process = 'A19', ...validity }) =>
  tradeStructure(from, 'Z25', validity, { ProcessType: process, Area: mbas.FI, InParty: parties[trader] });
