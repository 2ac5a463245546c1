import { randomInt } from 'node:crypto';
import { resourceObjectDocument } from '../../../documents/master-data/format.js';
import type { Block } from '../../../documents/model.js';
import { gs1Check } from '../../../codes/check-character.js';
import {
  CODING_SCHEMES,
  DSO,
  NORMAL,
  PRODUCTION_TYPES,
  RETAILER,
  describeCode,
} from '../../../codes/codes.js';
import type { Code } from '../../../codes/codes.js';
import type { Mga } from '../../../market/entities.js';
import type { EntryDraft } from '../../../market/market-draft.js';
import { assetTypeAt } from '../../../market/milestones.js';
import { during, hasRole, rbrOf, rbrTypeOfUnit } from '../../../market/responsibility.js';
import { isAllowedIn } from '../../../market/country-rules.js';
import { GATES } from '../../../settlement/gates.js';
import { formatQuarter } from '../../../time/iso.js';
import { common } from '../../../time/span.js';
import type { Spans } from '../../../time/span.js';
import { valueAt } from '../../../time/timeline.js';
import type { Timeline } from '../../../time/timeline.js';
import { countryOf } from '../checks/inbound.js';
import type { Inbound } from '../checks/inbound.js';
import { assetTypeIn } from '../checks/metering.js';
import { reject } from '../checks/rejection.js';
import { changeIn, changeValidity, demandRbr, hourFrom, newId } from '../checks/structure.js';
import type { StructureChange } from '../checks/structure.js';
import { codeOf, lookUp, oneOf, partyIn, required } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

const DOCUMENT_TYPE = 'Z13';
const MAX_MEGAWATTS = 20_000;

function groupIn(details: Block, name: string, element: string, code: string): Block {
  const group = details.groups[name]?.find(({ values }) => (values[element]?.text ?? code) === code);
  return group ?? reject('missing', `${name} with ${element} ${code} is missing.`, details.offset);
}

function capacityIn(details: Block): number | undefined {
  const { Capacity, MeasureUnit } = details.values;
  if (MeasureUnit) oneOf(details, 'MeasureUnit', ['MAW'], 'quantity');
  const megawatts = Capacity && Number(Capacity.text);
  if (megawatts === undefined || (megawatts >= 0 && megawatts <= MAX_MEGAWATTS)) return megawatts;
  return reject('quantity', `Capacity must be from 0 to ${MAX_MEGAWATTS} MW.`, Capacity?.offset);
}

/** A change to or from normal production has the gate of normal production, which is never the later one. */
function demandMayChange(
  message: Inbound,
  unit: EntryDraft,
  mga: Mga,
  { span, start, offset }: StructureChange,
  newType?: string,
): void {
  message.demandMetering(mga, start, offset);
  const types = during(unit.timeline('productionType'), common(unit.validity, span)).map(
    ({ value }) => value,
  );
  const gates = [...types, newType].includes(NORMAL) ? GATES.normalProductionUnit : GATES.minorProductionUnit;
  message.demandOpen(gates[countryOf(mga, start)], start, offset);
}

/** The MGAs in which a unit lies during `spans`. */
const mgasOf = ({ market }: Inbound, unit: EntryDraft, spans: Spans): Timeline<Mga> =>
  during(unit.timeline('mga'), spans).map((step) => ({
    ...step,
    value: market.get('mgas', step.value as string) as Mga,
  }));

/** An end needs no MGA. The sender must meter each one in which it takes time from the unit. */
function demandMayEnd(message: Inbound, unit: EntryDraft, change: StructureChange): void {
  const ended = common(unit.validity, change.span);
  for (const { from, value: mga } of mgasOf(message, unit, ended.length > 0 ? ended : change.start))
    demandMayChange(message, unit, mga, { ...change, start: hourFrom(from) });
}

/** An end is of the unit, whichever retailer it names. The sender may have meant to end or withdraw that retailer alone. */
function reviewEndedRetailer(
  details: Block,
  message: Inbound,
  unit: EntryDraft,
  { span, offset }: StructureChange,
): void {
  const named = details.groups.PartyDetails?.find(({ values }) => values.SubjectPartyRole?.text === RETAILER);
  const party =
    named?.values.SubjectParty && message.market.partyByAnyCode(codeOf(named.values.SubjectParty));
  const retailers = during(unit.timeline('retailer'), unit.validity);
  const [before, after] = [span.from - 1, span.from].map((quarter) => valueAt(retailers, quarter));
  if (!party || after === undefined || (after === party.id && (before ?? after) === after)) return;
  const text = `This ends the whole unit at ${formatQuarter(span.from)}, and not only its relation to a retailer. To change or restore the retailer, send an update with a ValidityStart.`;
  if (after === party.id) message.addAdvice('ends-whole-unit', text);
  else
    message.addFinding(
      'ends-whole-unit',
      `${describeCode(party)} is not the unit's retailer then. ${text}`,
      offset,
    );
}

function describeUnit(
  details: Block,
  message: Inbound,
  unit: EntryDraft,
  change: StructureChange,
  code: Code,
): void {
  const { market } = message;
  const { span } = change;
  const mga = lookUp(
    market,
    'mgas',
    groupIn(details, 'RelatedArea', 'TypeOfArea', 'Z02'),
    'AreaIdentification',
  );
  const elsewhere = mgasOf(message, unit, common(unit.validity, span)).find(({ value }) => value !== mga);
  if (elsewhere) {
    const text = `The unit lies in MGA ${describeCode(elsewhere.value)} at ${formatQuarter(elsewhere.from)}.`;
    reject('area', text, details.offset, 'To move it, end it there first.');
  }
  const productionType = oneOf(details, 'ProductionType', PRODUCTION_TYPES);
  demandMayChange(message, unit, mga, change, productionType);
  const retailer = partyIn(
    market,
    groupIn(details, 'PartyDetails', 'SubjectPartyRole', RETAILER),
    'SubjectParty',
  );
  if (!hasRole(retailer, RETAILER))
    reject('party', `${describeCode(retailer)} is not a retailer.`, details.offset);
  demandRbr(message, retailer, mga, rbrTypeOfUnit(productionType), change);

  const name = details.values.ResourceObjectName?.text.replace(/\p{Cc}/gu, ' ').slice(0, 200) || undefined;
  const [assetType, capacityMw] = [assetTypeIn(details, message), capacityIn(details)];
  const statement = { about: 'productionUnit', productionType, assetType, capacityMw } as const;
  message.reviewCountryRules(countryOf(mga, change.start), statement, details.offset);
  const dated = { mga: mga.id, retailer: retailer.id, assetType, productionType, capacityMw };
  message.draft.edit('productionUnits', unit.id, (entry) => {
    entry.set({ ...code, name });
    for (const [key, value] of Object.entries(dated)) if (value !== undefined) entry.assign(key, span, value);
  });
}

export const productionUnit: InboundFlow = {
  code: 'PRUI',
  formats: [resourceObjectDocument],
  recognisedBy: { DocumentType: [DOCUMENT_TYPE] },
  roles: [DSO],

  take(details, message) {
    const code = codeOf(required(details, 'ResourceObjectIdentification'));
    if (!CODING_SCHEMES.some((scheme) => scheme === code.codingScheme))
      reject('other', `${code.codingScheme} is not a Nordic coding scheme.`, details.offset);
    const id =
      message.market.byCode('productionUnits', code)?.id ?? newId('unit', code.code, code.codingScheme);
    const unit = message.draft.entry('productionUnits', id);
    const change = changeIn(details, message);
    // This comes first, as it is checked against the time in which the unit was valid until now.
    if (change.ends) {
      demandMayEnd(message, unit, change);
      reviewEndedRetailer(details, message, unit, change);
    } else {
      describeUnit(details, message, unit, change, code);
    }
    changeValidity(message, { section: 'productionUnits', known: [], added: { id, keys: {} } }, change);
  },

  example(builder) {
    const { market, now } = builder;
    const day = builder.firstOpenDay(GATES.normalProductionUnit);
    const unit = {
      about: 'productionUnit',
      productionType: NORMAL,
      assetType: 'B19',
      capacityMw: 12.5,
    } as const;
    const rbr = builder
      .mgas(day)
      .filter((mga) => isAllowedIn(countryOf(mga, day), unit))
      .flatMap((mga) => market.within('rbrs', mga))
      .find(({ retailer, mga }) => holderDuring(rbrOf(market, retailer, mga, 'production'), day));
    const stem = `643000999${randomInt(10_000_000, 100_000_000)}`;
    return (
      rbr &&
      builder.masterData(DOCUMENT_TYPE, day, {
        ResourceObjectIdentification: { code: stem + gs1Check(stem), codingScheme: 'A10' },
        ResourceObjectName: 'New wind farm',
        ObjectAggregation: 'A06',
        AssetType: assetTypeAt(unit.assetType, now),
        ProductionType: unit.productionType,
        MeasureUnit: 'MAW',
        Capacity: String(unit.capacityMw),
        PartyDetails: [{ SubjectParty: rbr.retailer, SubjectPartyRole: RETAILER }],
        RelatedArea: [{ AreaIdentification: rbr.mga, TypeOfArea: 'Z02' }],
      })
    );
  },
};
