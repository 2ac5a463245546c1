import type { Mba, Mga } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { mbasOf } from '../../../market/validity.js';
import type { Quarter } from '../../../time/span.js';
import { valueAt } from '../../../time/timeline.js';
import { mba, search } from '../parameters.js';
import { current, registerRoute } from '../register-route.js';
import { nullable, text } from '../route.js';
import type { Query, Route } from '../route.js';

const DIRECTIONS = { consumption: 'Consumption', production: 'Production' } as const;
const MGA_NAME = text('The name of the metering grid area');

function gridAreasIn(market: Market, now: Quarter, { mbas }: Query): { mga: Mga; area: Mba }[] {
  return market.all('mgas').flatMap((mga) => {
    const area = valueAt(mbasOf(mga), now);
    return area && mbas.includes(area) ? [{ mga, area }] : [];
  });
}

export const GRID_AREA_ROUTES: Route[] = [
  registerRoute({
    path: '/EXP03/MeteringGridAreas',
    summary: 'Metering grid areas',
    parameters: [
      mba(false),
      search('mgaCode', "the grid area's code"),
      search('mgaName', "the grid area's name"),
      search('mgaType', "the grid area's type"),
      search('dsoName', "its operator's name"),
    ],
    searches: { mgaCode: 'mgaCode', mgaName: 'mgaName', mgaType: 'mgaType', dsoName: 'dsoName' },
    row: {
      name: 'MeteringGridAreaDto',
      fields: {
        mgaCode: text('The code of the metering grid area'),
        mgaName: MGA_NAME,
        mgaType: text('Such as DISTRIBUTION'),
        mba: text('The name of its market balance area'),
        dsoName: nullable(text('The name of its distribution system operator')),
        country: text('The two letters of its country'),
      },
    },
    rows: (market, now, query) =>
      gridAreasIn(market, now, query).map(({ mga, area }) => ({
        mgaCode: mga.code,
        mgaName: mga.name,
        mgaType: mga.mgaType,
        mba: area.name,
        dsoName: valueAt(mga.dso, now)?.name ?? null,
        country: area.country,
      })),
  }),
  registerRoute({
    path: '/EXP04/RetailerBalanceResponsibility',
    summary: 'Which balance responsible party answers for each retailer in each grid area',
    parameters: [
      mba(true),
      search('brpName', "the balance responsible party's name"),
      search('retailerName', "the retailer's name"),
      search('mga', "the grid area's name"),
    ],
    searches: { brpName: 'brpName', retailerName: 'reName', mga: 'mgaName' },
    maxRows: 10_000,
    row: {
      name: 'RetailerBalanceResponsibilityDTO',
      fields: {
        reName: text("The retailer's name"),
        brpName: text("The balance responsible party's name"),
        mgaName: MGA_NAME,
        energyDirectionType: text('Consumption or Production'),
      },
    },
    rows: (market, now, query) =>
      gridAreasIn(market, now, query).flatMap(({ mga }) =>
        current(market.within('rbrs', mga), now).flatMap((rbr) =>
          (['consumption', 'production'] as const).flatMap((type) => {
            const brp = valueAt(rbr[type], now);
            if (!brp) return [];
            return {
              reName: rbr.retailer.name,
              brpName: brp.name,
              mgaName: mga.name,
              energyDirectionType: DIRECTIONS[type],
            };
          }),
        ),
      ),
  }),
];
