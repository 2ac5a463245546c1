import { MGA_IMBALANCE } from '../../../documents/energy-account/results.js';
import { partyMasterDataDocument } from '../../../documents/master-data/format.js';
import type { Document, Fields, ReadSeries } from '../../../documents/model.js';
import {
  BRP,
  CONSUMPTION_TYPES,
  DSO,
  PUMPED_STORAGE,
  RETAILER,
  SETTLEMENT_METHODS,
  describeRole,
} from '../../../codes/codes.js';
import type { Country, Role } from '../../../codes/codes.js';
import type { Mga, Party } from '../../../market/entities.js';
import { hasRole, rbrOf } from '../../../market/responsibility.js';
import { GATES } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import { countryOf } from '../checks/inbound.js';
import type { Inbound } from '../checks/inbound.js';
import { reject } from '../checks/rejection.js';
import { demandRbr, lifeOf, newId, reassign, validityOf } from '../checks/structure.js';
import type { Validity } from '../checks/structure.js';
import { lookUp, oneOf, partyIn } from '../checks/values.js';
import type { ExampleBuilder } from '../example-builder.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

const DOCUMENT_TYPE = 'Z12';
const shared = {
  formats: [partyMasterDataDocument],
  recognisedBy: { DocumentType: [DOCUMENT_TYPE] },
  roles: [DSO],
} as const;

function readDetails(
  details: ReadSeries,
  message: Inbound,
  roles: Role[],
  gatesOf: (validity: Validity) => Record<Country, Gate>,
): { mga: Mga; party: Party; role: Role; validity: Validity } {
  const mga = lookUp(message.market, 'mgas', details, 'MeteringGridAreaIdentification');
  const party = partyIn(message.market, details, 'SubjectParty');
  const role = oneOf(details, 'SubjectPartyRole', roles, 'party');
  if (!hasRole(party, role))
    reject('party', `SubjectParty does not have the role ${describeRole(role)}.`, details.line);
  const validity = validityOf(details, message);
  message.demandMetering(mga, validity.start, details.line);
  message.demandOpen(gatesOf(validity)[countryOf(mga, validity.start)], validity.start, validity.line);
  return { mga, party, role, validity };
}

function exampleOf(
  builder: ExampleBuilder,
  gates: Record<Country, Gate>,
  fields: Fields,
): Document | undefined {
  const day = builder.firstOpenDay(gates);
  const rbr = builder
    .mgas(day)
    .flatMap((mga) => builder.market.within('rbrs', mga))
    .find(({ retailer, mga }) => holderDuring(rbrOf(builder.market, retailer, mga, 'consumption'), day));
  return (
    rbr &&
    builder.masterData(DOCUMENT_TYPE, day, {
      SubjectParty: rbr.retailer,
      SubjectPartyRole: RETAILER,
      MeteringGridAreaIdentification: rbr.mga,
      ...fields,
    })
  );
}

export const imbalanceRetailer: InboundFlow = {
  code: 'MGRI',
  title: 'MGA imbalance retailer',
  ...shared,
  recognises: ({ series }) => series.at(0)?.values.BusinessType?.text === MGA_IMBALANCE,

  take(details, message) {
    oneOf(details, 'BusinessType', [MGA_IMBALANCE], 'businessType');
    const { mga, party, validity } = readDetails(details, message, [RETAILER], ({ ends }) =>
      ends ? GATES.imbalanceRetailerEnd : GATES.imbalanceRetailer,
    );
    demandRbr(message, party, mga, 'consumption', validity);
    const holder = validity.ends ? undefined : party;
    message.change('mgas', mga.id, {
      imbalanceRetailer: reassign(message.relation('mgas', mga, 'imbalanceRetailer'), validity.span, holder),
    });
  },

  example: (builder) => exampleOf(builder, GATES.imbalanceRetailer, { BusinessType: MGA_IMBALANCE }),
};

export const consumptionStructure: InboundFlow = {
  code: 'CONI',
  title: 'Consumption structure',
  ...shared,

  take(details, message) {
    const { mga, party, role, validity } = readDetails(
      details,
      message,
      [RETAILER, BRP],
      () => GATES.consumptionStructure,
    );
    const businessType = oneOf(details, 'BusinessType', CONSUMPTION_TYPES, 'businessType');
    const settlementMethod = oneOf(details, 'SettlementMethod', SETTLEMENT_METHODS);
    if (role === RETAILER)
      demandRbr(
        message,
        party,
        mga,
        businessType === PUMPED_STORAGE ? 'production' : 'consumption',
        validity,
      );
    const existing = message.market
      .within('consumption', mga)
      .findLast(
        (it) =>
          it.party === party &&
          it.businessType === businessType &&
          it.settlementMethod === settlementMethod &&
          !it.assetType,
      );
    const id = existing?.id ?? newId('consumption', mga.id, party.id, businessType, settlementMethod);
    message.change('consumption', id, {
      mga: mga.id,
      party: party.id,
      businessType,
      settlementMethod,
      ...lifeOf(existing, validity),
    });
  },

  example: (builder) =>
    exampleOf(builder, GATES.consumptionStructure, { BusinessType: 'A72', SettlementMethod: 'E02' }),
};
