import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

const header = ['DocumentIdentification', 'DocumentType', 'ProcessType', ...PARTIES, 'CreationDateTime'];
const VALIDITY = ['Status', 'ValidityStart', 'ValidityEnd'];

/** NEG Party Master Data Document 1.2 */
export const partyMasterDataDocument = formatOf(entsoe, {
  root: 'NEGPartyMasterDataDocument',
  namespace: 'urn:ediel:org:masterdata:partymasterdatadocument:1:2',
  schema: 'party-master-data.xsd',
  header,
  series: {
    element: 'PartyDetails',
    fields: [
      'SubjectParty',
      'SubjectPartyRole',
      'MeteringGridAreaIdentification',
      ...VALIDITY,
      'BusinessType',
      'SettlementMethod',
    ],
  },
});

/** NEG Resource Object Master Data Document 1.3 */
export const resourceObjectDocument = formatOf(entsoe, {
  root: 'NEGResourceObjectMasterDataDocument',
  namespace: 'urn:ediel:org:masterdata:resourceobjectmasterdatadocument:1:3',
  schema: 'resource-object-master-data.xsd',
  header,
  series: {
    element: 'ResourceObjectDetails',
    fields: [
      'ResourceObjectIdentification',
      'ResourceObjectName',
      'ObjectAggregation',
      ...VALIDITY,
      'AssetType',
      'ProductionType',
      'MeasureUnit',
      'Capacity',
      'PartyDetails',
      'RelatedArea',
    ],
  },
});

/** Ediel Request Trade Structure Document 1.0. Its layout is assumed. */
export const tradeStructureDocument = formatOf(entsoe, {
  root: 'RequestTradeStructureDocument',
  namespace: 'urn:ediel:org:masterdata:requesttradestructuredocument:1:0',
  schema: 'trade-structure.xsd',
  header,
  series: {
    element: 'TradeDetails',
    fields: [
      'TradeIdentification',
      ...VALIDITY,
      'ProcessType',
      'Area',
      'InParty',
      'OutParty',
      'AgreementIdentification',
    ],
  },
});
