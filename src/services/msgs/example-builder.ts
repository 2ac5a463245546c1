import type { Column, Document, Fields, TimeSeries } from '../../documents/model.js';
import { ENERGY_DECIMALS } from '../../documents/points.js';
import type { Country, Role } from '../../codes/codes.js';
import type { Mga, Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { QUARTER_ISP } from '../../market/milestones.js';
import { mbasOf } from '../../market/validity.js';
import { isAllowedIn } from '../../market/country-rules.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { factsOf, isAdditive } from '../../series/kinds.js';
import type { Series } from '../../series/series.js';
import type { Gate } from '../../settlement/gates.js';
import { Ledger } from '../../settlement/ledger.js';
import { dayAt, dayOf, daySpan } from '../../time/cet.js';
import { QUARTERS_PER_HOUR, contains, covers, lengthOf, startOf } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { spansOf } from '../../time/timeline.js';
import type { Timeline } from '../../time/timeline.js';
import { staysOpen } from './checks/closed-gate.js';
import { CREATION } from './checks/structure.js';

const TENTH_MWH = 100_000;
const HOUR_MS = 3_600_000;

/** Whoever holds a relation for all of `span`. */
export const holderDuring = <T>(timeline: Timeline<T>, span: Span): T | undefined =>
  timeline.find((step) => contains(step, span))?.value;

/** What a flow's example is made with. */
export class ExampleBuilder {
  readonly market: Market;
  readonly now: number;
  /** For what is reported after delivery. */
  readonly yesterday: Span;
  /** For what is reported before it: the next day whose gates stay open for an hour more. */
  readonly ahead: Span;

  constructor(
    readonly sandbox: Sandbox,
    readonly party: Party,
    readonly role: Role,
  ) {
    this.market = sandbox.market;
    this.now = sandbox.clock.now();
    this.yesterday = daySpan(dayAt(this.now) - 1);
    this.ahead = daySpan(dayAt(this.now + 2 * HOUR_MS) + 1);
  }

  /** The first day, from `ahead` on, for which a gate stays open for an hour more in every country. */
  firstOpenDay(gates: Record<Country, Gate>): Span {
    const isOpen = (day: Span): boolean =>
      Object.values(gates).every((gate) => staysOpen(gate, day, this.now));
    let day = this.ahead;
    while (!isOpen(day)) day = daySpan(dayOf(day.to));
    return day;
  }

  /** The MGAs that the sender meters for all of `span`. */
  mgas(span: Span): Mga[] {
    const isMetered = (mga: Mga): boolean =>
      spansOf(this.party.actsFor ? mga.datahub : mga.dso, this.party).some((held) => contains(held, span));
    return this.market
      .within('mgas', this.party)
      .filter((mga) => covers(mbasOf(mga), span) && isMetered(mga));
  }

  /** A day of values near the generated ones, in round steps, so that a reader can tell the two apart. */
  values(
    series: Series,
    span: Span,
    fields: Fields,
    element: string | Column,
    { grain = TENTH_MWH, factor = 1 } = {},
  ): TimeSeries {
    const generated = new Ledger(this.sandbox.books, span).generator.values(series);
    const step = span.from < QUARTER_ISP ? QUARTERS_PER_HOUR : 1;
    const values = Float64Array.from({ length: lengthOf(span) / step }, (_, index) => {
      const usual = Number.isNaN(generated[index * step])
        ? (factsOf(series).isConsumption ? -10 : 10) * grain
        : generated[index * step];
      const value = factor * usual * (isAdditive(series) ? step : 1);
      return (Math.trunc(value / grain) + (value < 0 ? -1 : 1)) * grain;
    });
    return {
      fields,
      resolution: step === QUARTERS_PER_HOUR ? 'PT1H' : 'PT15M',
      columns: [typeof element === 'string' ? { element, decimals: ENERGY_DECIMALS } : element],
      periods: [{ span, columns: [values] }],
    };
  }

  /** Yesterday's meter values, in MWh where the country allows that, and otherwise in kWh. */
  meterValues(series: Series, country: Country, fields: Fields, factor = 1): TimeSeries {
    const inMwh = { about: 'meterValues', unit: 'MWH', isAggregated: true, hasQuality46: false } as const;
    const [UnitType, decimals] = isAllowedIn(country, inMwh) ? ['MWH', ENERGY_DECIMALS] : ['KWH', 3];
    const column = { element: 'EnergyQuantity', decimals };
    return this.values(series, this.yesterday, { ...fields, UnitType }, column, { factor });
  }

  /** Master data that applies from the start of `day`. */
  masterData(documentType: string, day: Span, fields: Fields): Document {
    const validity = { Status: CREATION, ValidityStart: new Date(startOf(day.from)) };
    return {
      header: { DocumentType: documentType, ProcessType: 'Z07' },
      series: [{ fields: { ...validity, ...fields } }],
    };
  }
}
