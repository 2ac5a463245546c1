import { BRP, PX_PROCESSES } from '../../../codes/codes.js';
import type { Role } from '../../../codes/codes.js';
import { BSP_GO_LIVE } from '../../../market/milestones.js';
import { flowsOfPackage } from '../../../market/packages.js';
import type { PackageCode } from '../../../market/packages.js';
import { RESERVE_TYPES } from '../../../market/reserves.js';
import { DOWN_PRICE, MAIN_DIRECTION, UP_PRICE } from '../../../series/series.js';
import { slices } from '../../../time/timeline.js';
import type { Offer, SeriesFlow } from '../../infs/flow.js';
import { activatedReserves } from '../../infs/flows/activated-reserves.js';
import { flowNamed } from '../../infs/flows/index.js';
import type { Query } from '../../infs/query.js';
import { allOffers } from '../../infs/select.js';

/** The INFS request whose answer is one document of a package. */
export interface Request {
  flow: SeriesFlow;
  values: Query['values'];
}

const Currency = ['EUR'];
const LOSSES = 'A15';
const IMBALANCE_PRICES = ['Z74', 'Z75', 'B23', 'B24', 'B25'];

const request = (code: string, values: Query['values'] = {}): Request => ({
  flow: flowNamed(code) as SeriesFlow,
  values,
});

const isBeforeBsps = ({ span }: Offer): boolean => span.from < BSP_GO_LIVE;

/** Table 33 gives a BRP the volumes of its regulation objects, although INFS has kept them for the BSP since 2022. */
const activatedVolumes: SeriesFlow = {
  ...activatedReserves,
  // The BSP's come first, so that they have the ids by which the BSP knows them.
  offers: (market) =>
    allOffers(market, activatedReserves)
      .toSorted((a, b) => Number(isBeforeBsps(a)) - Number(isBeforeBsps(b)))
      .flatMap((offer) => {
        const brps = market.get('activatedReserves', offer.series.id)?.regulationObject.brp ?? [];
        return slices(offer.span, { brp: brps }).map(({ brp, span }) => ({
          ...offer,
          span,
          viewers: [[BRP, brp] as const],
        }));
      }),
  columns: (series, query) => activatedReserves.columns(series, query).slice(0, 1),
};

const byReserveType = (flow: SeriesFlow): Request[] =>
  RESERVE_TYPES.map((type) => ({ flow, values: { BusinessType: [type] } }));

/** A package has several documents where INFS needs several requests. One without data is not sent. */
export function requestsOf(code: Exclude<PackageCode, 'BICO' | 'MGCO'>, role: Role): Request[] {
  switch (code) {
    case 'IM':
      return flowsOfPackage(code).map((flow) => request(flow, { Currency }));
    case 'REC_LOSSES':
      return [request('REC', { BusinessType: [LOSSES] })];
    case 'REP':
      return [request('REP', { BusinessType: IMBALANCE_PRICES, Currency })];
    case 'REP_MFRR':
      return [request('REP', { BusinessType: [UP_PRICE, DOWN_PRICE, MAIN_DIRECTION], Currency })];
    case 'PXT':
      return PX_PROCESSES.map((process) => request('PXT', { ProcessType: [process] }));
    case 'ACR':
      return byReserveType(role === BRP ? activatedVolumes : activatedReserves);
    case 'CRE':
      return byReserveType(request('CRE').flow);
    default:
      return [request(code)];
  }
}
