import type { Country } from '../codes/codes.js';
import { QUARTER_ISP } from '../market/milestones.js';
import { atHour, dayOf, dayStart } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { startOf, wholeHours } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import { CENTRAL_EUROPEAN, EASTERN_EUROPEAN, SWEDISH_NORMAL, firstOfMonth } from '../time/zones.js';
import type { TimeZone } from '../time/zones.js';
import { nextWorkingDay } from './calendar.js';

/** When reporting closes. A later quarter never closes before an earlier one. */
interface Closure {
  /** In words. D is the delivery day, or the first day on which a change of structure applies. */
  closes: string;
  closesAt: (quarter: Quarter) => number;
}

/** A gate closure: from that instant on, eSett takes no more of some data for a quarter. */
export interface Gate extends Closure {
  data: string;
  /** Of the NBS Handbook. Absent where the Handbook names no gate, and we assume one. */
  section?: string;
}

/** The days in which each country reports and manages its structure (Handbook 2.4 and 5.3). */
export const TIME_ZONES: Record<Country, TimeZone> = {
  DK: CENTRAL_EUROPEAN,
  FI: EASTERN_EUROPEAN,
  NO: CENTRAL_EUROPEAN,
  SE: SWEDISH_NORMAL,
};

/** The imbalance settlement period of a quarter, which was an hour at first. */
export function ispOf(quarter: Quarter): Span {
  const own = { from: quarter, to: quarter + 1 };
  return quarter < QUARTER_ISP ? wholeHours(own) : own;
}

const minutesBefore = (minutes: number): Closure => ({
  closes: minutes ? `${minutes} minutes before the ISP` : 'as the ISP starts',
  closesAt: (quarter) => startOf(ispOf(quarter).from) - minutes * 60_000,
});

/** As day D + `days` begins in the country. */
function startOfDay(days: number, country: Country): Closure {
  const zone = TIME_ZONES[country];
  return {
    closes: `at D${days > 0 ? '+' : ''}${days || ''} 00:00 ${zone.name}`,
    closesAt: (quarter) => startOf(zone.dayStart(zone.dayOf(quarter) + days)),
  };
}

// The three wordings of the Handbook's Table 6. "7 days after" lets a change on Monday apply from the Monday before.
const daysAfter = (days: number, country: Country): Closure => startOfDay(days + 1, country);
const dayBefore = (country: Country): Closure => startOfDay(0, country);
const fullDaysBefore = (days: number, country: Country): Closure => startOfDay(-days, country);

const FINAL_REPORTING: Closure = {
  closes: 'at D+13 12:00 CET/CEST',
  closesAt: (quarter) => startOf(atHour(dayOf(quarter) + 13, 12)),
};

const END_OF_NEXT_WORKING_DAY: Closure = {
  closes: 'at 24:00 CET/CEST on the first working day after D',
  closesAt: (quarter) => startOf(dayStart(nextWorkingDay(dayOf(quarter)) + 1)),
};

/** As a Swedish day begins, counted from the first of a month. */
const fromMonth = (months: number, days: number, closes: string): Closure => ({
  closes,
  closesAt: (quarter) =>
    startOf(SWEDISH_NORMAL.dayStart(firstOfMonth(SWEDISH_NORMAL.dayOf(quarter), months) + days)),
});

const gate = (data: string, section: string | undefined, closure: Closure): Gate => ({
  data,
  section,
  ...closure,
});

function byCountry(
  data: string,
  section: string,
  closures: Record<Country, Closure> | ((country: Country) => Closure),
  assumedIn?: Country,
): Record<Country, Gate> {
  const of = (country: Country): Gate =>
    gate(
      data,
      country === assumedIn ? undefined : section,
      typeof closures === 'function' ? closures(country) : closures[country],
    );
  return { DK: of('DK'), FI: of('FI'), NO: of('NO'), SE: of('SE') };
}

const TABLE_6 = '3.5.9';
const METERED_STRUCTURE = {
  DK: daysAfter(12, 'DK'),
  FI: daysAfter(7, 'FI'),
  NO: daysAfter(12, 'NO'),
  SE: daysAfter(10, 'SE'),
};

/** Every gate. One that differs by country has a gate for each. docs/flows.md is written from this table. */
export const GATES = {
  bilateralTrade: byCountry('Bilateral trades from a BRP (BITI)', '5.4.1.1', {
    DK: minutesBefore(20),
    FI: minutesBefore(0),
    NO: minutesBefore(45),
    SE: minutesBefore(45),
  }),
  bilateralAcceptance: gate(
    "Accepting the counterpart's values of a bilateral trade",
    '5.4.1.1',
    END_OF_NEXT_WORKING_DAY,
  ),
  meteredData: byCountry('Metered data (RECI, RPMI, MGXI)', '5.3', {
    DK: FINAL_REPORTING,
    FI: startOfDay(12, 'FI'),
    NO: FINAL_REPORTING,
    SE: startOfDay(13, 'SE'),
  }),
  exchangeConfirmation: gate('Matching of MGA exchanges (the final MGCO)', '5.4.3.1', FINAL_REPORTING),
  deliveredReserves: gate('Delivered reserves (DERI)', '5.4.2.2', FINAL_REPORTING),
  pxData: gate(
    "The power exchange's trades, flows and prices (PXTI, PXFI, SPTI, SPCI)",
    '5.4.5.3',
    FINAL_REPORTING,
  ),
  tsoData: gate("A TSO's data (PRPI, ACRI, CREI, REPI, EPFI, and its BITI)", undefined, FINAL_REPORTING),

  consumptionStructure: byCountry('Consumption structure (CONI)', TABLE_6, METERED_STRUCTURE),
  normalProductionUnit: byCountry(
    'A normal production unit (PRUI)',
    TABLE_6,
    { ...METERED_STRUCTURE, FI: dayBefore('FI') },
    'DK',
  ),
  minorProductionUnit: byCountry('A minor production unit (PRUI)', TABLE_6, METERED_STRUCTURE, 'DK'),
  imbalanceRetailer: byCountry("An MGA's new imbalance retailer (MGRI)", TABLE_6, {
    ...METERED_STRUCTURE,
    FI: dayBefore('FI'),
    SE: dayBefore('SE'),
  }),
  imbalanceRetailerEnd: byCountry("The end of an MGA's imbalance retailer (MGRI)", TABLE_6, (country) =>
    fullDaysBefore(14, country),
  ),
  bilateralTradeStructure: byCountry('Bilateral trade structure (BTRI)', TABLE_6, (country) =>
    fullDaysBefore(3, country),
  ),
  pxTradeStructure: gate('PX market trade structure (PXMI)', undefined, FINAL_REPORTING),

  preliminaryLoadshares: gate(
    'Preliminary loadshares (PLSI)',
    '5.4.3.7',
    fromMonth(0, -1, 'at 00:00 UTC+1 on the last day before the delivery month'),
  ),
  loadProfile: gate('Load profiles (LPRI)', 'Appendix 3', startOfDay(13, 'SE')),
  finalLoadshares: gate(
    'Final loadshares (FLSI)',
    '5.4.3.7',
    fromMonth(3, 0, 'at the end of the second month after the delivery month, in UTC+1'),
  ),
} satisfies Record<string, Gate | Record<Country, Gate>>;

/** On a border between countries, the gate that closes first holds for both DSOs (Handbook 5.4.3.1). */
export function stricterGate(a: Gate, b: Gate, quarter: Quarter): Gate {
  return b.closesAt(quarter) < a.closesAt(quarter) ? b : a;
}

/** When the results of a delivery day become final: as the first working day after D+13 begins (Handbook 5.4.4). */
export const finalResultsAt = (day: Day): number => startOf(dayStart(nextWorkingDay(day + 13)));

/** When the intermediate results of a delivery day go out: D+2 10:00, once metered data is first due. */
export const intermediateResultsAt = (day: Day): number => startOf(atHour(day + 2, 10));

export const isFinal = (span: Span, now: number): boolean => finalResultsAt(dayOf(span.to - 1)) <= now;
