import type { Country } from '../../codes/codes.js';
import type { Mba } from '../../market/entities.js';

type Name = `DK${1 | 2}` | 'FI' | `NO${1 | 2 | 3 | 4 | 5}` | `SE${1 | 2 | 3 | 4}`;

/** How an MBA behaves in the Nordic market. */
export interface Area {
  name: string;
  country: Country;
  /** The mean day-ahead price of each year from 2017, in EUR/MWh. */
  years: readonly number[];
  /** The neighbour whose price it has unless their border is congested. These links lead to SE3. */
  follows?: Name;
  /** From 0 to 1, how far its price follows the Continent's gas and sun, and not the Nordic reservoirs. */
  continental: number;
  /** How far its price swings with the hour and the wind. Reservoirs even it out. */
  swing: number;
  /** Areas of one region are mostly regulated the same way. */
  region: string;
}

// docs/price-history.md gives the source of each figure, and says which are assumed.
// prettier-ignore
const YEARS: Record<Name, number[]> = {
  //    2017  2018  2019  2020  2021  2022   2023  2024  2025  2026
  DK1: [29.4, 44,   38.4, 25,   88.1, 219,   86.8, 70.7, 81.1, 105],
  DK2: [29.4, 44,   39.8, 28.4, 87.9, 210.1, 81.2, 70.9, 82.5, 105],
  FI:  [29.4, 46.8, 44,   28,   72.3, 154,   56.5, 45.6, 40,   65],
  NO1: [29.4, 44,   38.9, 10.9, 74.7, 192,   66.5, 42,   58.4, 104.5],
  NO2: [29.4, 44,   38.9, 10.9, 75.1, 210,   78.8, 50.1, 65.4, 107.1],
  NO3: [29.4, 44,   38.9, 10.9, 41.1, 42.6,  38.5, 28.2, 21.1, 83.8],
  NO4: [29.4, 44,   38.9, 10.9, 35,   25,    30,   23.4, 8.7,  34.3],
  NO5: [29.4, 44,   38.9, 10.9, 74.6, 192,   66.5, 41,   46.9, 103.9],
  SE1: [29.4, 44.3, 37.9, 14.3, 42.6, 59.6,  39.8, 25,   17,   50],
  SE2: [29.4, 44.3, 37.9, 14.3, 42.7, 62.5,  39.8, 25,   17,   50],
  SE3: [29.4, 44.6, 38.3, 21.1, 66,   129.7, 51.6, 36,   46,   80],
  SE4: [29.4, 46.4, 39.8, 25.7, 80.5, 152.4, 64.8, 50,   60,   95],
};

// prettier-ignore
const TRAITS: Record<Name, Pick<Area, 'follows' | 'continental' | 'swing' | 'region'> & { code: string }> = {
  DK1: { code: '10YDK-1--------W', follows: 'DK2', continental: 1,   swing: 1,    region: 'Jutland' },
  DK2: { code: '10YDK-2--------M', follows: 'SE4', continental: 1,   swing: 1,    region: 'Sweden' },
  FI:  { code: '10YFI-1--------U', follows: 'SE3', continental: 0,   swing: 1.3,  region: 'Finland' },
  NO1: { code: '10YNO-1--------2', follows: 'SE3', continental: 0.3, swing: 0.35, region: 'south Norway' },
  NO2: { code: '10YNO-2--------T', follows: 'NO1', continental: 0.7, swing: 0.5,  region: 'south Norway' },
  NO3: { code: '10YNO-3--------J', follows: 'SE2', continental: 0,   swing: 0.45, region: 'mid Norway' },
  NO4: { code: '10YNO-4--------9', follows: 'NO3', continental: 0,   swing: 0.45, region: 'north Norway' },
  NO5: { code: '10Y1001A1001A48H', follows: 'NO1', continental: 0.2, swing: 0.2,  region: 'south Norway' },
  SE1: { code: '10Y1001A1001A44P', follows: 'SE2', continental: 0,   swing: 0.8,  region: 'Sweden' },
  SE2: { code: '10Y1001A1001A45N', follows: 'SE3', continental: 0,   swing: 0.8,  region: 'Sweden' },
  SE3: { code: '10Y1001A1001A46L',                 continental: 0.1, swing: 0.9,  region: 'Sweden' },
  SE4: { code: '10Y1001A1001A47J', follows: 'SE3', continental: 0.5, swing: 1,    region: 'Sweden' },
};

const NAMES = Object.keys(TRAITS) as Name[];
const BY_CODE = new Map(NAMES.map((name) => [TRAITS[name].code, name]));
const MAIN_AREAS: Record<Country, Name> = { DK: 'DK1', FI: 'FI', NO: 'NO1', SE: 'SE3' };

export const AREAS = Object.fromEntries(
  NAMES.map((name): [Name, Area] => [
    name,
    { name, country: name.slice(0, 2) as Country, years: YEARS[name], ...TRAITS[name] },
  ]),
) as Record<Name, Area>;

/** An MBA is known by its code. One of a user's own making is a neighbour of its country's main area, and like it. */
export function areaOf({ code, country }: Mba): Area {
  const name = BY_CODE.get(code);
  return name ? AREAS[name] : { ...AREAS[MAIN_AREAS[country]], name: code, follows: MAIN_AREAS[country] };
}
