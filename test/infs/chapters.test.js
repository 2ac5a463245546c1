// Each flow's document, element by element, as its chapter of the guide lists it.
import { XMLParser } from 'fast-xml-parser';
import t from 'tap';
import { MBA, eic } from '../support/client.js';
import { NOW, start } from '../support/mock.js';
import { ask } from './support/ask.js';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  ignoreDeclaration: true,
});

const QUANTITY = /^-?\d+(\.\d{1,6})?$/;
const MONEY = /^-?\d+(\.\d{1,2})?$/;
/** What the guide leaves open is shown as its kind. */
const OPEN = [
  [/(TimeSeries\/Identification|TimeSeriesIdentification)$/, /^.{1,35}$/, 'ID'],
  [/\/(Qty|InQty|OutQty|EnergyQuantity|Value)$/, QUANTITY, 'QUANTITY'],
  [/\/(Price|SettlementAmount)$/, MONEY, 'MONEY'],
  [/Interval\/Direction$/, /^A0[124]$/, 'WAY'],
];

/** One text for each element: `Name value attributes...`, or `Name {`, its content and `}`. */
function outline(nodes, path = '') {
  return nodes.flatMap(({ ':@': { v, ...attributes } = {}, ...element }) => {
    const [[name, content]] = Object.entries(element);
    const text = v ?? content[0]?.['#text'];
    if (text === undefined) return [`${name} {`, ...outline(content, `${path}/${name}`), '}'];
    const shown = OPEN.find(([place, form]) => place.test(`${path}/${name}`) && form.test(text))?.[2] ?? text;
    return [[name, shown, ...Object.values(attributes)].join(' ')];
  });
}

/** The same from a template, in which commas and line breaks both part the elements. */
const expected = (text) =>
  text
    .replace(/{/g, '{,')
    .replace(/}/g, ',},')
    .split(/[,\n]/)
    .map((line) => line.trim())
    .filter(Boolean);

const HOUR = '2025-06-02T12:00Z/2025-06-02T13:00Z';
const OLD_HOUR = '2021-06-01T12:00Z/2021-06-01T13:00Z';
const [BRP1, BRP2, BSP1] = ['44X-MOCK-BRP1--K A01', '7080009990024 A10', '44X-MOCK-BSP1--E A01'];
const [RE1, RE2, NEMO, FINGRID] = [
  '7080009990215 A10',
  'FI-RE2 NFI',
  '11X-MOCK-NEMO--U A01',
  '10X1001A1001A264 A01',
];
const [DSO1, DSO2, RE3] = ['6430009990110 A10', '62200 NSE', '63300 NSE'];
const [FI, SE1, NO2] = [MBA.FI, MBA.SE1, MBA.NO2].map((code) => `${code} A01`);
const [FI_NORTH, SE_NORTH, OBJECT] = ['44Y-MOCK-FI-N--0 A01', 'ALV NSE', '44W-MOCK-RO-FI1R A01'];
const NSL = '50Y0JVU59B4JWQCU A01';
const DOMAIN = 'Domain 10Y1001A1001A91G A01';
const PRODUCT = 'Product 8716867000030';

const filter = (text) => ({ code: text.split(' ')[0], codingScheme: text.split(' ')[1] });
const opening = (type) => `DocumentIdentification test-1, DocumentVersion 1, DocumentType ${type}`;
const parties = (receiver, role) =>
  `SenderIdentification 44X-00000000004B A01, SenderRole A05, ReceiverIdentification ${receiver}, ReceiverRole ${role}`;
const period = (values, point = 'Interval', hour = HOUR) =>
  `Period { TimeInterval ${hour}, Resolution PT1H, ${point} { Pos 1, ${values} } }`;

const allocation = (head, receiver, role, series, hour = HOUR) => [
  'urn:ediel:org:neg:errp:reserveallocationresultdocument:1:0',
  `ReserveAllocationResultDocument { ${head}, ${parties(receiver, role)}
    CreationDateTime ${NOW}, ReserveBidTimeInterval ${hour}, ${DOMAIN}
    ${series.map((it) => `AllocationTimeSeries { TimeSeriesIdentification ID, TenderingParty ${receiver}, ${it} }`)} }`,
];
const AREAS = `AcquiringArea ${FI}, ConnectingArea ${FI}`;
const ENERGY = `${AREAS}, MeasureUnitQuantity MWH, Currency EUR, MeasureUnitPrice MWH, ReserveObject ${OBJECT}`;
const PAID = 'Qty QUANTITY, SettlementAmount MONEY';

const activated = (process, type, reasons, receiver = BSP1, role = 'A46', hour = HOUR) =>
  allocation(
    `${opening('A38')}, ProcessType ${process}`,
    receiver,
    role,
    ['A01', 'A02'].map(
      (way) => `BusinessType ${type}, ${ENERGY}, Direction ${way}, ${period(PAID, 'Interval', hour)}
        ${reasons.map((code) => `Reason { ReasonCode ${code} }`)}`,
    ),
    hour,
  );

const capacity = (process, type, reason, ways) =>
  allocation(
    `${opening('A81')}, ProcessType ${process}`,
    BSP1,
    'A46',
    ways.map(
      (way) => `BusinessType ${type}, ${AREAS}, MeasureUnitQuantity MAW, Currency EUR, Direction ${way}
        ${period(PAID)}, Reason { ReasonCode ${reason} }`,
    ),
  );

const schedule = ({ type = 'A01', process, receiver, role, subject = '', businessType, places }) => [
  'urn:entsoe.eu:wgedi:ess:scheduledocument:4:1',
  `ScheduleDocument { ${opening(type)}, ProcessType ${process}, ScheduleClassificationType A02
    ${parties(receiver, role)}, CreationDateTime ${NOW}, ScheduleTimeInterval ${HOUR}, ${DOMAIN}, ${subject}
    ScheduleTimeSeries { SendersTimeSeriesIdentification ID, SendersTimeSeriesVersion 1, BusinessType ${businessType}
      ${PRODUCT}, ObjectAggregation A01, ${places}, MeasurementUnit MWH, ${period('Qty QUANTITY')} } }`,
];
const AS_BRP1 = { receiver: BRP1, role: 'A08' };

const EBIX_SCHEMES = { A01: '305', A10: '9', NSE: 'SVK 260', NFI: 'SLY 260' };
const coded = (name, text) =>
  `${name} { Identification ${filter(text).code} ${EBIX_SCHEMES[filter(text).codingScheme]} }`;
const responsible = (brp, retailer) =>
  `${coded('BalanceResponsibleInvolvedEnergyParty', brp)}, ${retailer ? coded('BalanceSupplierInvolvedEnergyParty', retailer) : ''}`;
const inMga = (mga) => coded('MeteringGridAreaUsedDomainLocation', mga);

const ebix = (root, { type = 'E31', role = 'DDX', receiver, owners = '', kind, places }) => [
  `un:unece:260:data:EEM-${root}`,
  `${root} {
    Header { Identification test-1, DocumentType ${type} 260, Creation ${NOW}
      ${coded('SenderEnergyParty', '44X-00000000004B A01')}, ${coded('RecipientEnergyParty', receiver)} }
    ProcessEnergyContext {
      EnergyBusinessProcess E44 260, EnergyBusinessProcessRole ${role} 330, EnergyIndustryClassification 23 330 }
    PayloadEnergyTimeSeries { Identification ID, RegistrationDateTime ${NOW}
      ObservationPeriodTimeSeriesPeriod { ResolutionDuration PT1H, Start 2025-06-02T12:00:00Z, End 2025-06-02T13:00:00Z }
      ${owners}
      ProductIncludedProductCharacteristic { Identification 8716867000030 9, UnitType MWH 330 }
      MPDetailMeasurementMeteringPointCharacteristic { ${kind} }
      ${places}
      ObservationIntervalObservationPeriod { Sequence 1, ObservationDetailEnergyObservation { EnergyQuantity QUANTITY } } } }`,
];
const CONSUMPTION = 'AggregatedDataPerMGAForSettlementForSettlementResponsible';

const prices = (
  process,
  type,
  { receiver = BRP1, role = 'A08', area = FI, rest = 'Currency EUR', ...more } = {},
) => [
  'urn:ediel:org:neg:ecan:publicationdocument:1:0',
  `PublicationDocument { ${opening('A44')}, ProcessType ${process}, ${parties(receiver, role)}
    CreationDateTime ${NOW}, PublicationTimeInterval ${more.hour ?? HOUR}, ${DOMAIN}
    PublicationTimeSeries { TimeSeriesIdentification ID, BusinessType ${type}, InArea ${area}, OutArea ${area}
      ${rest}, MeasureUnitPrice MWH, ${period(more.value ?? 'Price MONEY', 'Interval', more.hour)} } }`,
];

const account = (type, { receiver = BRP1, role = 'A08', area = FI, party = BRP1, currency, hour = HOUR }) => [
  'urn:ediel:org:neg:esp:energyaccountreportddocument:1:0',
  `EnergyAccountReport { ${opening('A12')}, DocumentStatus A02, ProcessType A06, ClassificationType A02
    ${parties(receiver, role)}, DocumentDateTime ${NOW}, AccountingPeriod ${hour}, ${DOMAIN}
    AccountTimeSeries { SendersTimeSeriesIdentification ID, BusinessType ${type}, ${PRODUCT}, ObjectAggregation A01
      Area ${area}, Party ${party}, MeasurementUnit MWH, ${currency ? `Currency ${currency}` : ''}
      ${period(`InQty QUANTITY, OutQty QUANTITY, ${currency ? 'SettlementAmount MONEY' : ''}`, 'AccountInterval', hour)} } }`,
];

const areas = (mba, ...mgas) =>
  `AreaSpecificationDetails { AreaIdentification ${mba} A01, TypeOfArea Z01
    ${mgas.map((mga) => `RelatedArea { AreaIdentification ${mga} NSE, TypeOfArea Z02 }`)} }`;

const IN_FI = { MBA: eic(MBA.FI) };
const OLD = { ...IN_FI, TimeInterval: OLD_HOUR };

// prettier-ignore
const CHAPTERS = [
  ['ACR', 'bsp1', { RegulationObject: filter(OBJECT), ReasonCode: ['Z31', 'Z59'] }, activated('A30', 'A10', ['Z31', 'Z59'])],
  ['ACR', 'bsp1', { ...IN_FI, BusinessType: 'A12' }, activated('A29', 'A12', ['Z30', 'Z54'])],
  ['ACR', 'brp1', { ...OLD, BusinessType: 'All', ReasonCode: 'Z29' }, activated('A28', 'A11', ['Z29'], BRP1, 'A08', OLD_HOUR)],
  ['CRE', 'bsp1', IN_FI, capacity('A30', 'A10', 'Z31', ['A01', 'A02'])],
  ['CRE', 'bsp1', { BusinessType: 'A12' }, capacity('A29', 'A12', 'Z30', ['A01', 'A02'])],
  ['CRE', 'bsp1', { BusinessType: 'A11', ReasonCode: 'Z40' }, capacity('A28', 'A11', 'Z40', ['A03'])],
  ['CRE', 'bsp1', { BusinessType: 'A11', ReasonCode: 'Z56' }, capacity('A28', 'A11', 'Z56', ['A01'])],
  ['MPR', 're2', {}, ebix('AggregatedProductionPerMGAForSettlementForSettlementResponsible', {
    receiver: RE2,
    owners: responsible(BRP2, RE2),
    kind: 'MeteringPointType E18 260, SettlementMethodType E02 260, BusinessType A01 330, AssetType B19 330, ProductionType Z02 330',
    places: inMga(FI_NORTH),
  })],
  ['BIT', 'brp1', { ...IN_FI, AgreementID: '1' }, schedule({
    ...AS_BRP1, process: 'A59', businessType: 'A08', places: `InArea ${FI}, OutArea ${FI}, InParty ${BRP1}, OutParty ${BRP2}`,
  })],
  ['BIT', 're3', {}, schedule({
    receiver: RE3, role: 'A12', process: 'A59', businessType: 'A08',
    places: `InArea ${FI}, OutArea ${FI}, InParty ${BRP2}, OutParty ${BRP1}, CapacityAgreementIdentification 1001`,
  })],
  ['PXT', 'brp1', { ProcessType: 'A02' }, schedule({
    ...AS_BRP1, process: 'A02', subject: `SubjectParty ${BRP1}, SubjectRole A08`, businessType: 'A08', places: `InArea ${FI}`,
  })],
  ['PXT', 'brp1', { ProcessType: 'Z15' }, schedule({
    ...AS_BRP1, process: 'Z15', subject: `SubjectParty ${BRP1}, SubjectRole A08`, businessType: 'A06', places: `InArea ${NO2}`,
  })],
  ['PXT', 're1', {}, schedule({
    receiver: RE1, role: 'A12', process: 'A01', subject: `SubjectParty ${RE1}, SubjectRole A12`,
    businessType: 'A08', places: `InArea ${FI}, InParty ${RE1}`,
  })],
  ['PXT', 'nemo', { ProcessType: 'A19', PartyBRP: filter(BRP2) }, schedule({
    receiver: NEMO, role: 'A11', process: 'A19', subject: `SubjectParty ${BRP2}, SubjectRole A08`,
    businessType: 'A08', places: `InArea ${FI}`,
  })],
  ['PXF', 'brp1', { InArea: filter(FI), OutArea: filter(SE1) }, schedule({
    ...AS_BRP1, type: 'A55', process: 'A01', businessType: 'A66', places: `InArea ${FI}, OutArea ${SE1}`,
  })],
  ['PXF', 'nemo', { ProcessType: 'Z15', InArea: filter(NSL) }, schedule({
    receiver: NEMO, role: 'A11', type: 'A55', process: 'Z15', businessType: 'A06', places: `InArea ${NSL}, OutArea ${NO2}`,
  })],
  ['PXP_TSO', 'tso-fi', { ProcessType: 'A19', InArea: filter(SE1) }, schedule({
    receiver: FINGRID, role: 'A04', type: 'A55', process: 'A19', businessType: 'A66', places: `InArea ${SE1}, OutArea ${FI}`,
  })],
  ['MGX', 'dso2', { InMGA: filter(FI_NORTH) }, ebix('AggregatedDataPerNeighboringGridForSettlementForSettlementResponsible', {
    receiver: DSO2,
    kind: 'MeteringPointType E20 260',
    places: `${inMga(SE_NORTH)}, ${coded('InAreaUsedDomainLocation', FI_NORTH)}, ${coded('OutAreaUsedDomainLocation', SE_NORTH)}`,
  })],
  ['MGT', 'brp1', {}, schedule({
    ...AS_BRP1, process: 'Z05', businessType: 'A03', places: `InArea ${FI_NORTH}, OutArea ${SE_NORTH}, InParty ${RE1}, OutParty ${RE2}`,
  })],
  ['REC', 'datahub', { BusinessType: 'B36' }, ebix(CONSUMPTION, {
    receiver: DSO1,
    owners: responsible(BRP1, RE1),
    kind: 'MeteringPointType E17 260, SettlementMethodType E02 260, BusinessType B36 330',
    places: inMga(FI_NORTH),
  })],
  ['REC', 'brp1', { BusinessType: 'B28' }, ebix(CONSUMPTION, {
    receiver: BRP1,
    owners: responsible(BRP1),
    kind: 'MeteringPointType E17 260, SettlementMethodType E02 260, BusinessType B28 330',
    places: inMga('44Y-MOCK-FI-S--H A01'),
  })],
  ['RPM', 're2', {}, ebix('ValidatedDataForSettlementForAggregator', {
    type: 'E66', role: 'DEA', receiver: RE2,
    kind: 'MeteringPointType E18 260',
    places: coded('MeteringPointUsedDomainLocation', '643000999000000044 A10'),
  })],
  ['PRP', 'brp1', IN_FI, [
    'urn:entsoe.eu:wgedi:errp:plannedresourcescheduledocument:5:0',
    `PlannedResourceScheduleDocument { ${opening('A14')}, ProcessType A17, ${parties(BRP1, 'A08')}
      CreationDateTime ${NOW}, TimePeriodCovered ${HOUR}, ${DOMAIN}
      PlannedResourceTimeSeries { TimeSeriesIdentification ID, BusinessType A01, ${PRODUCT}, ConnectingArea ${FI}
        ResourceObject ${OBJECT}, ResourceProvider ${BRP1}, MeasurementUnit MWH, ObjectAggregation A06
        ${period('Qty QUANTITY')} } }`,
  ]],
  ['IBA', 'brp1', IN_FI, allocation(
    opening('A38'), BRP1, 'A08', ['A01', 'A02'].map((way) => `${ENERGY}, Direction ${way}, ${period('Qty QUANTITY')}`),
  )],
  ['REP', 'nemo', { ...IN_FI, Currency: 'DKK' }, prices('A01', 'A62', { receiver: NEMO, role: 'A11', rest: 'Currency DKK' })],
  ['REP', 'dso1', { ...IN_FI, BusinessType: 'Z74' }, prices('A30', 'Z74', { receiver: DSO1, role: 'A09' })],
  ['REP', 'tso-fi', { BusinessType: 'A06' }, prices('Z15', 'A06', { receiver: FINGRID, role: 'A04', area: NO2 })],
  ['REP', 'brp1', { ...IN_FI, BusinessType: 'A69', ContractType: 'A15' }, prices('A01', 'A69', { rest: 'ContractType A15, Currency EUR' })],
  ['REP', 'brp1', { ...OLD, BusinessType: 'B22' }, prices('A30', 'B22', { hour: OLD_HOUR, value: 'Direction WAY' })],
  ['CIM', 'brp1', { ...OLD, Currency: 'SEK' }, account('B15', { currency: 'SEK', hour: OLD_HOUR })],
  ['PIM', 'brp1', { ...OLD, Currency: 'NOK' }, account('B14', { currency: 'NOK', hour: OLD_HOUR })],
  ['IM', 'brp1', IN_FI, account('A17', { currency: 'EUR' })],
  ['MIM', 'dso1', { MGA: filter(FI_NORTH) }, account('B29', { receiver: DSO1, role: 'A18', area: FI_NORTH, party: BRP2 })],
  ['ARE', 're1', { Country: 'SE', TimeInterval: undefined }, [
    'urn:ediel:org:neg:masterdata:areaspecificationdocument:1:0',
    `NEGAreaSpecificationDocument { DocumentIdentification test-1, DocumentType Z11, ProcessType Z07
      ${parties(RE1, 'A12')}, CreationDateTime ${NOW}
      ValidityPeriod { ValidityStart 2017-04-30T22:00:00Z, ValidityEnd 2018-12-31T23:00:00Z, ${areas(MBA.SE3, 'EKN')} }
      ValidityPeriod { ValidityStart 2017-04-30T22:00:00Z
        ${areas(MBA.SE1, 'ALV', 'GR1')}, ${areas(MBA.SE3, 'BJV', 'GR3')}, ${areas(MBA.SE4, 'GR4')} }
      ValidityPeriod { ValidityStart 2018-12-31T23:00:00Z, ${areas(MBA.SE4, 'EKN')} } }`,
  ]],
  ['GENERIC', 'tso-fi', { MGA: filter(FI_NORTH), PU_TYPE: 'B31', TimeInterval: OLD_HOUR }, [
    'http://www.basse.eu/timeseriesdocument-1.0',
    `BasseTimeSeriesDocument { DocumentIdentification test-1, DocumentType PROD_MGA_PUT, ${parties(FINGRID, 'A04')}
      CreationDateTime ${NOW}, DocumentTimeInterval ${OLD_HOUR}
      TimeSeries { TimeSeriesIdentification ID
        BusinessDimensions { BusinessDimension 44Y-MOCK-FI-N--0 MGA A01, BusinessDimension B31 PU_TYPE }
        ${period('Value QUANTITY Q', 'Interval', OLD_HOUR)} } }`,
  ]],
];

t.test('each document has the elements and the values of its chapter, in order', async (t) => {
  const mock = await start(t, { strict: true });
  for (const [DataFlow, party, changes, [namespace, template]] of CHAPTERS) {
    const { content, explanation } = await ask(mock, party, DataFlow, { TimeInterval: HOUR, ...changes });
    if (!content) throw new Error(`${DataFlow} as ${party}: ${explanation}`);
    const tree = parser.parse(content);
    t.strictSame(
      [tree[0][':@'].xmlns, ...outline(tree)],
      [namespace, ...expected(template)],
      `${DataFlow} as ${party}`,
    );
  }
  t.equal(new Set(CHAPTERS.map(([DataFlow]) => DataFlow)).size, 20, 'every flow is there');
});
