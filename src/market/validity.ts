import type { AssetType } from '../codes/codes.js';
import { common } from '../time/span.js';
import type { Span } from '../time/span.js';
import { slices } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import type { Entity, Mba, Mga, MgaExchange, Production, RegulationObject } from './entities.js';

// Something exists only while the area that it lies in does.

export const validityIn = (entity: Entity & ({ mga: Mga } | { mba: Mba })): Span[] =>
  common(entity.validity, ('mga' in entity ? entity.mga : entity.mba).validity);

export const validityOfExchange = ({ validity, inMga, outMga }: MgaExchange): Span[] =>
  common(validity, inMga.validity, outMga.validity);

/** Where an MGA or a regulation object is settled: its MBAs, while both exist. */
export const mbasOf = ({ mba, validity }: Mga | RegulationObject): Timeline<Mba> =>
  mba.flatMap(({ value, ...step }) =>
    common(step, value.validity, validity).map((span) => ({ ...span, value })),
  );

/** A production unit or merged production, over a span in which it exists and only its retailer can change. */
export interface ProductionState {
  span: Span;
  mga: Mga;
  assetType: AssetType;
  productionType: string;
  regulationObject?: RegulationObject;
}

export function statesOf(production: Production): ProductionState[] {
  const { validity, mga, assetType, productionType, regulationObject } = production;
  // Only the regulation object can be missing, since linking leaves no gaps in the others.
  const states = slices(validity, { mga, assetType, productionType, regulationObject }) as ProductionState[];
  return states.flatMap((state) =>
    common(state.span, state.mga.validity).map((span) => ({ ...state, span })),
  );
}
