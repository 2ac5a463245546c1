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
  describeCode,
  describeRole,
} from '../../../codes/codes.js';
import type { Country, Role } from '../../../codes/codes.js';
import type { Mga, Party } from '../../../market/entities.js';
import { hasRole, isRetailer, rbrOf } from '../../../market/responsibility.js';
import { isAllowedIn } from '../../../market/country-rules.js';
import { GATES } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import { formatQuarter } from '../../../time/iso.js';
import type { Span } from '../../../time/span.js';
import { spansOf, valueAt } from '../../../time/timeline.js';
import { countryOf } from '../checks/inbound.js';
import type { Inbound } from '../checks/inbound.js';
import { reject } from '../checks/rejection.js';
import { changeIn, changeValidity, demandRbr, hourFrom, newId, reviewEnd } from '../checks/structure.js';
import type { StructureChange } from '../checks/structure.js';
import { lookUp, oneOf, partyIn } from '../checks/values.js';
import type { ExampleBuilder } from '../example-builder.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

const DOCUMENT_TYPE = 'Z12';
const KEY = 'imbalanceRetailer';
const shared = {
  formats: [partyMasterDataDocument],
  recognisedBy: { DocumentType: [DOCUMENT_TYPE] },
  roles: [DSO],
} as const;

function readDetails(
  details: ReadSeries,
  message: Inbound,
  roles: Role[],
  gatesOf: (change: StructureChange) => Record<Country, Gate>,
): { mga: Mga; party: Party; role: Role; change: StructureChange } {
  const mga = lookUp(message.market, 'mgas', details, 'MeteringGridAreaIdentification');
  const party = partyIn(message.market, details, 'SubjectParty');
  const role = oneOf(details, 'SubjectPartyRole', roles, 'party');
  if (!hasRole(party, role))
    reject('party', `SubjectParty does not have the role ${describeRole(role)}.`, details.offset);
  const change = changeIn(details, message);
  message.demandMetering(mga, change.start, details.offset);
  message.demandOpen(gatesOf(change)[countryOf(mga, change.start)], change.start, change.offset);
  return { mga, party, role, change };
}

function exampleOf(
  builder: ExampleBuilder,
  gates: Record<Country, Gate>,
  fieldsIn: (country: Country) => Fields,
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
      ...fieldsIn(countryOf(rbr.mga, day)),
    })
  );
}

/** It is advice, since the message that names the next retailer may well follow. */
function reviewVacancy(message: Inbound, mga: Mga, { from }: Span): void {
  if (valueAt(message.draft.entry('mgas', mga.id).timeline(KEY), from) !== undefined) return;
  message.addAdvice(
    'no-imbalance-retailer',
    `This end leaves MGA ${describeCode(mga)} with no imbalance retailer from ${formatQuarter(from)}. Its imbalance settles to nobody until an MGRI names one.`,
  );
}

export const imbalanceRetailer: InboundFlow = {
  code: 'MGRI',
  ...shared,
  recognisedBySeries: { element: 'BusinessType', code: MGA_IMBALANCE, isPresent: true },

  take(details, message) {
    oneOf(details, 'BusinessType', [MGA_IMBALANCE], 'businessType');
    const { mga, party, change } = readDetails(details, message, [RETAILER], ({ ends }) =>
      ends ? GATES.imbalanceRetailerEnd : GATES.imbalanceRetailer,
    );
    demandRbr(message, party, mga, 'consumption', change);
    const { span, ends, offset } = change;
    const held = spansOf(message.draft.entry('mgas', mga.id).timeline(KEY), party.id);
    if (ends) {
      if (held.length === 0)
        reject('party', "SubjectParty has never been this MGA's imbalance retailer.", offset);
      reviewEnd(message, held, change);
      message.draft.edit('mgas', mga.id, (entry) => entry.withdraw(KEY, span, party.id));
      return reviewVacancy(message, mga, span);
    }
    // After ValidityEnd another retailer carries on as before, but this one's own term ends.
    const term = held.find(({ from, to }) => from < span.to && span.to < to);
    if (term) {
      const end = hourFrom(span.to);
      message.demandOpen(GATES.imbalanceRetailerEnd[countryOf(mga, end)], end, offset);
    }
    message.draft.edit('mgas', mga.id, (entry) => {
      entry.assign(KEY, span, party.id);
      if (term) entry.unassign(KEY, { from: span.to, to: term.to }, party.id);
    });
  },

  example: (builder) => exampleOf(builder, GATES.imbalanceRetailer, () => ({ BusinessType: MGA_IMBALANCE })),
};

export const consumptionStructure: InboundFlow = {
  code: 'CONI',
  ...shared,
  recognisedBySeries: { element: 'BusinessType', code: MGA_IMBALANCE, isPresent: false },

  take(details, message) {
    const { mga, party, role, change } = readDetails(
      details,
      message,
      [RETAILER, BRP],
      () => GATES.consumptionStructure,
    );
    const businessType = oneOf(details, 'BusinessType', CONSUMPTION_TYPES, 'businessType');
    const settlementMethod = oneOf(details, 'SettlementMethod', SETTLEMENT_METHODS);
    // A party with both roles holds its consumption as a retailer, whichever role the message names.
    if (isRetailer(party))
      demandRbr(message, party, mga, businessType === PUMPED_STORAGE ? 'production' : 'consumption', change);
    const statement = { about: 'consumption', businessType, settlementMethod, role } as const;
    if (!change.ends) message.reviewCountryRules(countryOf(mga, change.start), statement, details.offset);
    const known = message.market
      .within('consumption', mga)
      .filter(
        (it) =>
          it.party === party &&
          it.businessType === businessType &&
          it.settlementMethod === settlementMethod &&
          !it.assetType,
      );
    const added = {
      id: newId('consumption', mga.id, party.id, businessType, settlementMethod),
      keys: { mga: mga.id, party: party.id, businessType, settlementMethod },
    };
    changeValidity(message, { section: 'consumption', known, added }, change);
  },

  example: (builder) =>
    exampleOf(builder, GATES.consumptionStructure, (country) => ({
      // A country's own type, which the default market is least likely to have already.
      BusinessType: ['A72', 'B36', 'B27', 'A15'].find((businessType) =>
        isAllowedIn(country, { about: 'consumption', businessType, settlementMethod: 'E02', role: RETAILER }),
      ),
      SettlementMethod: 'E02',
    })),
};
