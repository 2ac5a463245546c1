import { energyColumn } from '../../documents/columns.js';
import type { MeasuredColumn } from '../../documents/columns.js';
import { BRP, DSO, RETAILER } from '../../codes/codes.js';
import type { Party, Production } from '../../market/entities.js';
import { statesOf } from '../../market/validity.js';
import type { ProductionState } from '../../market/validity.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Series } from '../../series/series.js';
import { slices } from '../../time/timeline.js';
import type { Slice, Timeline } from '../../time/timeline.js';
import type { Viewer } from './flow.js';
import type { Query } from './query.js';

// What the flows of metered data share.

export const METERING_ROLES = [BRP, DSO, RETAILER] as const;

export function meteringViewers({
  brp,
  retailer,
  dso,
  datahub,
}: Partial<Record<'brp' | 'retailer' | 'dso' | 'datahub', Party>>): Viewer[] {
  return [
    [BRP, brp],
    [RETAILER, retailer],
    [DSO, dso],
    [DSO, datahub],
  ];
}

type Owners = Slice<Record<'brp' | 'retailer' | 'dso' | 'datahub', Party>>;

/** A production's validity, cut wherever it changes, or one of those who may see it does. */
export function ownersOfProduction(
  production: Production,
  brp: Timeline<Party>,
): (Owners & { state: ProductionState })[] {
  return statesOf(production).flatMap((state) => {
    const relations = { brp, retailer: production.retailer, dso: state.mga.dso, datahub: state.mga.datahub };
    return slices(state.span, relations).map((owners) => ({ ...owners, state }));
  });
}

/** The quantity, and its quality where that is not "metered". Only quarters have one. */
export function meteredColumns(series: Series, { resolution }: Query): MeasuredColumn[] {
  const quantity = energyColumn('EnergyQuantity', series);
  if (resolution !== 'PT15M') return [quantity];
  const codeOf = (code: number): string | undefined => (code ? String(code) : undefined);
  return [
    quantity,
    {
      element: 'QuantityQuality',
      decimals: 0,
      combine: 'sum',
      codeOf,
      read: (ledger) => ledger.qualities(series),
    },
  ];
}

export function reviewDatahubResolution(query: Query, exchange: Exchange): void {
  if (!query.party.actsFor || query.resolution.startsWith('PT')) return;
  const message = `The guide grants a datahub hourly and 15-minute data only, and this asks for ${query.resolution}.`;
  exchange.addFinding('datahub-resolution', message, query.offsetOf('TimeResolution'));
}
