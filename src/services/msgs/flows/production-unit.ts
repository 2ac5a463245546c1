import { randomInt } from 'node:crypto';
import { resourceObjectDocument } from '../../../documents/master-data/format.js';
import type { Block } from '../../../documents/model.js';
import { gs1Check } from '../../../codes/check-character.js';
import {
  CODING_SCHEMES,
  DSO,
  MINOR,
  NORMAL,
  PRODUCTION_TYPES,
  RETAILER,
  describeCode,
} from '../../../codes/codes.js';
import { assetTypeAt } from '../../../market/milestones.js';
import { hasRole, rbrOf } from '../../../market/responsibility.js';
import { GATES } from '../../../settlement/gates.js';
import { countryOf } from '../checks/inbound.js';
import { assetTypeIn } from '../checks/metering.js';
import { reject } from '../checks/rejection.js';
import { demandRbr, lifeOf, newId, reassign, validityOf } from '../checks/structure.js';
import { codeOf, lookUp, oneOf, partyIn, required } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

const DOCUMENT_TYPE = 'Z13';
const MAX_MEGAWATTS = 20_000;

function groupIn(details: Block, name: string, element: string, code: string): Block {
  const group = details.groups[name]?.find(({ values }) => (values[element]?.text ?? code) === code);
  return group ?? reject('missing', `${name} with ${element} ${code} is missing.`, details.line);
}

function capacityIn(details: Block): number | undefined {
  const { Capacity, MeasureUnit } = details.values;
  if (MeasureUnit) oneOf(details, 'MeasureUnit', ['MAW'], 'quantity');
  const megawatts = Capacity && Number(Capacity.text);
  if (megawatts === undefined || (megawatts >= 0 && megawatts <= MAX_MEGAWATTS)) return megawatts;
  return reject('quantity', `Capacity must be from 0 to ${MAX_MEGAWATTS} MW.`, Capacity?.line);
}

export const productionUnit: InboundFlow = {
  code: 'PRUI',
  title: 'Production unit',
  formats: [resourceObjectDocument],
  recognisedBy: { DocumentType: [DOCUMENT_TYPE] },
  roles: [DSO],

  take(details, message) {
    const { market } = message;
    const code = codeOf(required(details, 'ResourceObjectIdentification'));
    if (!CODING_SCHEMES.some((scheme) => scheme === code.codingScheme))
      reject('other', `${code.codingScheme} is not a Nordic coding scheme.`, details.line);
    const existing = market.byCode('productionUnits', code);
    const id = existing?.id ?? newId('unit', code.code, code.codingScheme);
    const validity = validityOf(details, message);
    const mga =
      validity.ends && existing
        ? existing.mga
        : lookUp(market, 'mgas', groupIn(details, 'RelatedArea', 'TypeOfArea', 'Z02'), 'AreaIdentification');
    if (existing && existing.mga !== mga)
      reject(
        'area',
        `The unit lies in MGA ${describeCode(existing.mga)}, and cannot be moved.`,
        details.line,
      );
    message.demandMetering(mga, validity.start, details.line);
    // A change to or from normal production has the gate of normal production, which is never the later one.
    const types = [existing?.productionType, validity.ends ? undefined : details.values.ProductionType?.text];
    const gates = types.includes(NORMAL) ? GATES.normalProductionUnit : GATES.minorProductionUnit;
    message.demandOpen(gates[countryOf(mga, validity.start)], validity.start, validity.line);
    if (validity.ends) return message.change('productionUnits', id, lifeOf(existing, validity));

    const retailer = partyIn(
      market,
      groupIn(details, 'PartyDetails', 'SubjectPartyRole', RETAILER),
      'SubjectParty',
    );
    if (!hasRole(retailer, RETAILER))
      reject('party', `${describeCode(retailer)} is not a retailer.`, details.line);
    const productionType = oneOf(details, 'ProductionType', PRODUCTION_TYPES);
    demandRbr(message, retailer, mga, productionType === MINOR ? 'consumption' : 'production', validity);
    message.change('productionUnits', id, {
      ...code,
      name: details.values.ResourceObjectName?.text.replace(/\p{Cc}/gu, ' ').slice(0, 200) || undefined,
      mga: mga.id,
      retailer: reassign(message.relation('productionUnits', { id }, 'retailer'), validity.span, retailer),
      assetType: assetTypeIn(details, message),
      productionType,
      capacityMw: capacityIn(details),
      ...lifeOf(existing, validity),
    });
  },

  example(builder) {
    const { market, now } = builder;
    const day = builder.firstOpenDay(GATES.normalProductionUnit);
    const rbr = builder
      .mgas(day)
      .flatMap((mga) => market.within('rbrs', mga))
      .find(({ retailer, mga }) => holderDuring(rbrOf(market, retailer, mga, 'production'), day));
    const stem = `643000999${randomInt(10_000_000, 100_000_000)}`;
    return (
      rbr &&
      builder.masterData(DOCUMENT_TYPE, day, {
        ResourceObjectIdentification: { code: stem + gs1Check(stem), codingScheme: 'A10' },
        ResourceObjectName: 'New wind farm',
        ObjectAggregation: 'A06',
        AssetType: assetTypeAt('B19', now),
        ProductionType: NORMAL,
        MeasureUnit: 'MAW',
        Capacity: '12.5',
        PartyDetails: [{ SubjectParty: rbr.retailer, SubjectPartyRole: RETAILER }],
        RelatedArea: [{ AreaIdentification: rbr.mga, TypeOfArea: 'Z02' }],
      })
    );
  },
};
