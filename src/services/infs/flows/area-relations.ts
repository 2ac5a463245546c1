import { areaSpecificationDocument } from '../../../documents/area-specification/format.js';
import type { Fields } from '../../../documents/model.js';
import { BRP, BSP, DSO, RETAILER, TSO } from '../../../codes/codes.js';
import type { Mba, Mga } from '../../../market/entities.js';
import { GO_LIVE } from '../../../market/milestones.js';
import { during } from '../../../market/responsibility.js';
import { ALWAYS, common, overlaps, since, startOf } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import type { StructureFlow } from '../flow.js';

function validityPeriod({ from, to }: Span, areas: Map<Mba, Mga[]>): Fields {
  return {
    ValidityStart: new Date(startOf(from)),
    ValidityEnd: to < ALWAYS.to ? new Date(startOf(to)) : undefined,
    AreaSpecificationDetails: [...areas].map(([mba, mgas]) => ({
      AreaIdentification: mba,
      TypeOfArea: 'Z01',
      RelatedArea: mgas.map((mga) => ({ AreaIdentification: mga, TypeOfArea: 'Z02' })),
    })),
  };
}

export const areaRelations: StructureFlow = {
  code: 'ARE',
  roles: [BRP, BSP, DSO, TSO, RETAILER],
  visibility:
    "All see a country's relations. TimeInterval is optional, and picks those that are valid at some time in it.",
  resolutions: [],
  attributes: [
    {
      name: 'Country',
      description: 'The country. DK is accepted with a finding',
      required: true,
      choices: ['FI', 'SE', 'NO'],
      doubtful: () => ({ DK: 'DK' }),
    },
  ],
  format: areaSpecificationDocument,

  structure({ market, span: asked, values }) {
    const groups = new Map<string, { span: Span; areas: Map<Mba, Mga[]> }>();
    for (const mga of market.all('mgas')) {
      for (const { value: mba, ...span } of during(mga.mba, common(mga.validity, since(GO_LIVE)))) {
        if (mba.country !== values.Country?.[0] || !overlaps(span, asked)) continue;
        const group = groups.get(`${span.from}/${span.to}`) ?? { span, areas: new Map<Mba, Mga[]>() };
        groups.set(`${span.from}/${span.to}`, group);
        group.areas.set(mba, [...(group.areas.get(mba) ?? []), mga]);
      }
    }
    const sorted = [...groups.values()].sort((a, b) => a.span.from - b.span.from || a.span.to - b.span.to);
    const ValidityPeriod = sorted.map(({ span, areas }) => validityPeriod(span, areas));
    return sorted.length > 0 ? { DocumentType: 'Z11', ProcessType: 'Z07', ValidityPeriod } : undefined;
  },
};
