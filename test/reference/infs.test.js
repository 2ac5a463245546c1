// Holds each leaf of the ENTSO-E and NEG responses against its official component type.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { RESOLUTIONS, everyAnswer, startUnlimited } from '../infs/support/ask.js';
import { validatorOf } from '../infs/support/xsd.js';
import { REFERENCE, folder } from '../support/mock.js';

const ELEMENTS = {
  IdentificationType:
    'DocumentIdentification TimeSeriesIdentification SendersTimeSeriesIdentification CapacityAgreementIdentification',
  VersionType: 'DocumentVersion SendersTimeSeriesVersion',
  DocumentType: 'DocumentType',
  StatusType: 'DocumentStatus',
  ProcessType: 'ProcessType',
  ClassificationType: 'ClassificationType ScheduleClassificationType',
  PartyType:
    'SenderIdentification ReceiverIdentification SubjectParty InParty OutParty Party TenderingParty ResourceProvider',
  RoleType: 'SenderRole ReceiverRole SubjectRole',
  DocumentDateTimeType: 'CreationDateTime DocumentDateTime',
  DateTimeType: 'ValidityStart ValidityEnd',
  TimeIntervalType:
    'TimeInterval ScheduleTimeInterval ReserveBidTimeInterval TimePeriodCovered PublicationTimeInterval AccountingPeriod DocumentTimeInterval',
  AreaType: 'Domain Area InArea OutArea AcquiringArea ConnectingArea AreaIdentification MGA',
  ResourceObjectType: 'ReserveObject ResourceObject',
  BusinessType: 'BusinessType',
  EnergyProductType: 'Product',
  ObjectAggregationType: 'ObjectAggregation',
  UnitOfMeasureType: 'MeasurementUnit MeasureUnitQuantity MeasureUnitPrice',
  CurrencyType: 'Currency',
  ContractType: 'ContractType',
  DirectionType: 'Direction',
  ReasonCodeType: 'ReasonCode',
  AssetType: 'PU_TYPE',
  ResolutionType: 'Resolution',
  PositionType: 'Pos',
  QuantityType: 'Qty InQty OutQty Q',
  AmountType: 'Price SettlementAmount',
  CodeType: 'TypeOfArea',
};

const declarations = Object.entries(ELEMENTS).flatMap(([type, names]) =>
  names.split(' ').map((name) => `<xs:element name="${name}" type="ecc:${type}"/>`),
);
const LEAVES = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:ecc="urn:entsoe.eu:wgedi:components">
  <xs:import namespace="urn:entsoe.eu:wgedi:components" schemaLocation="urn-entsoe-eu-wgedi-components.xsd"/>
  ${declarations.join('\n')}
</xs:schema>`;

/** The official component types, over the code lists of a folder. */
function componentsWith(codeLists) {
  const [components, lists, local] = [
    ['wgedi/xsd', 'urn-entsoe-eu-wgedi-components.xsd'],
    [codeLists, 'urn-entsoe-eu-wgedi-codelists.xsd'],
    [codeLists, 'urn-entsoe-eu-local-extension-types.xsd'],
  ].map(([from, name]) => ({ name, text: readFileSync(join(REFERENCE, from, name), 'utf8') }));
  // A list with no local codes is left unrestricted, and would let any code pass.
  local.text = local.text.replace(
    /<xsd:restriction base="xsd:NMTOKEN"\s*\/>/g,
    '<xsd:restriction base="xsd:NMTOKEN"><xsd:enumeration value="none"/></xsd:restriction>',
  );
  const files = [components, lists, local].map(({ name, text }) => [name, text]);
  const path = folder(t, { 'leaves.xsd': LEAVES, ...Object.fromEntries(files) });
  return validatorOf(join(path, 'leaves.xsd'));
}

const official = componentsWith('wgedi/xsd');
const nordic = componentsWith('cim/xsd-nordic');

const nameOf = (leaf) => /\w+/.exec(leaf)[0];
const strays = (list) =>
  [...list]
    .filter((leaf) => official(leaf).length > 0 && nordic(leaf).length > 0)
    .map((leaf) => leaf.replace(/<(\w+) v="([^"]*)".*/, '$1 $2'))
    .sort();

t.test('every leaf fits its official type', async (t) => {
  const leaves = new Set();
  const ebix = new Set();
  for (const [now, resolutions] of [
    ['2025-11-10T09:00:00Z', RESOLUTIONS],
    ['2025-06-04T09:00:00Z', []],
  ]) {
    for await (const { content } of everyAnswer(await startUnlimited(t, { now }), resolutions)) {
      // GENERIC names its dimensions and values in an attribute.
      for (const [leaf] of content.matchAll(/<\w+ [^>]*\/>/g))
        leaves.add(leaf.replace(/^<\w+ name="(\w+)"/, '<$1'));
      for (const [, name, code] of content.matchAll(/<(BusinessType|AssetType|UnitType) list[^>]*>(\w+)/g))
        ebix.add(`<${{ AssetType: 'PU_TYPE', UnitType: 'MeasurementUnit' }[name] ?? name} v="${code}" />`);
    }
  }

  t.strictSame(
    [...new Set([...leaves].map(nameOf))].sort(),
    Object.values(ELEMENTS).join(' ').split(' ').sort(),
    'every element has a type, and every typed element was seen',
  );
  // The guide gives these codes, and neither list has them.
  t.strictSame(strays(leaves), [
    'DocumentType PROD_MGA_PUT',
    'DocumentType Z11',
    'PU_TYPE Z06',
    'ProcessType Z07',
  ]);
  t.strictSame(strays(ebix), ['PU_TYPE Z06'], 'ebIX documents take some codes from the same lists');
});

t.test('a wrong leaf is caught', async (t) => {
  const coded =
    'DocumentType DocumentStatus ProcessType ClassificationType SenderRole BusinessType Product ObjectAggregation MeasurementUnit Currency ContractType Direction ReasonCode PU_TYPE';
  for (const leaf of [
    '<TimeInterval v="2025-06-02T12:00:00Z/2025-06-02T13:00:00Z" />',
    '<InParty v="44X-000000000004B" codingScheme="A01" />',
    '<Area v="ALV" codingScheme="EIC" />',
    '<Qty v="1e3" />',
    ...coded.split(' ').map((name) => `<${name} v="X99" />`),
  ])
    t.equal(strays([leaf]).length, 1, leaf);
});
