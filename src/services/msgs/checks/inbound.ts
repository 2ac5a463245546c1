import type { Block, ReadDocument, ReadSeries } from '../../../documents/model.js';
import { describeCode, describeRole } from '../../../codes/codes.js';
import type { Country, Role } from '../../../codes/codes.js';
import type { Entity, Mba, Mga, Party, RegulationObject } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { MarketDraft } from '../../../market/market-draft.js';
import { mbasOf } from '../../../market/validity.js';
import { brokenRules } from '../../../market/country-rules.js';
import type { Statement } from '../../../market/country-rules.js';
import type { Exchange } from '../../../exchange/exchange.js';
import type { Report } from '../../../series/reported.js';
import type { Series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import { formatQuarter, formatSpan } from '../../../time/iso.js';
import { subtract } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { SpanSet } from '../../../time/span-set.js';
import { spansOf, valueAt } from '../../../time/timeline.js';
import { addReportedDays } from '../outbound/confirmation-queue.js';
import type { Confirmable, ReportedDay } from '../outbound/confirmation-queue.js';
import { closedGate } from './closed-gate.js';
import { reviewHiddenValues } from './hidden-values.js';
import { checkPeriods } from './periods.js';
import type { CheckedPeriod } from './periods.js';
import { reject } from './rejection.js';
import type { Cause } from './rejection.js';
import { samplesOf } from './samples.js';
import type { SampleColumn } from './samples.js';

/** The country whose gates and rules hold for an MGA as `span` starts. */
export const countryOf = (mga: Mga, { from }: Span): Country =>
  (valueAt(mga.mba, from) ?? mga.mba.at(0)?.value)?.country ?? 'NO';

/** A message while it is being checked. It gathers what the message would change, and changes nothing. */
export class Inbound {
  readonly market: Market;
  readonly now: number;
  readonly reports: Report[] = [];
  readonly daysToConfirm = new Map<string, ReportedDay>();
  /** What the message does to the structure. */
  readonly draft: MarketDraft;
  readonly #reported = new Map<string, SpanSet>();

  constructor(
    readonly exchange: Exchange,
    readonly document: ReadDocument,
    readonly party: Party,
    readonly role: Role,
    private readonly interval: Span | undefined,
  ) {
    this.market = exchange.sandbox.market;
    this.draft = new MarketDraft(this.market.file);
    this.now = exchange.sandbox.clock.now();
  }

  get header(): Block {
    return this.document.header;
  }

  /** The periods of a series, each within a time in which the sender has its role. */
  periods(series: ReadSeries): CheckedPeriod[] {
    const periods = checkPeriods(series, this.interval);
    for (const { span, read } of periods) this.demandRole(span, read.offset);
    return periods;
  }

  /** Rejects unless `held` covers all of `span`. */
  demand(held: readonly Span[], span: Span, cause: Cause, what: string, offset: number): void {
    const gap = subtract([span], held).at(0);
    if (gap) reject(cause, `${what} at ${formatQuarter(gap.from)}.`, offset);
  }

  demandRole(span: Span, offset: number): void {
    this.demand(
      spansOf(this.party.roles, this.role),
      span,
      'sender',
      `The sender does not hold the role ${describeRole(this.role)}`,
      offset,
    );
  }

  demandExists(entity: Pick<Entity, 'validity'>, what: string, { span, read }: CheckedPeriod): void {
    this.demand(entity.validity, span, 'interval', `${what} is not valid`, read.offset);
  }

  /** Nothing is settled in an area that does not exist, or in an MGA outside every MBA. */
  demandArea(area: Mba | Mga, span: Span, offset: number): void {
    const name = `${'mba' in area ? 'MGA' : 'MBA'} ${describeCode(area)}`;
    this.demand(area.validity, span, 'area', `${name} does not exist`, offset);
    if ('mba' in area) this.demand(mbasOf(area), span, 'area', `${name} lies in no MBA`, offset);
  }

  demandObjectIn(owner: RegulationObject, mba: Mba, span: Span, offset: number): void {
    this.demandArea(mba, span, offset);
    const what = `The regulation object does not lie in ${describeCode(mba)}`;
    this.demand(spansOf(owner.mba, mba), span, 'area', what, offset);
  }

  demandTso(mba: Mba, offset: number): void {
    if (mba.tso !== this.party)
      reject('sender', `The sender is not the TSO of ${describeCode(mba)}.`, offset);
  }

  /** The sender must be the MGA's DSO or its datahub. Returns the MGA's gate for metered data. */
  demandMetering(mga: Mga, span: Span, offset: number): Gate {
    const isHub = this.party.actsFor !== undefined;
    this.demandArea(mga, span, offset);
    this.demand(
      spansOf(isHub ? mga.datahub : mga.dso, this.party),
      span,
      'sender',
      `The sender is not the ${isHub ? 'datahub' : 'DSO'} of MGA ${describeCode(mga)}`,
      offset,
    );
    return GATES.meteredData[countryOf(mga, span)];
  }

  demandOpen(gate: Gate, { from }: Span, offset: number): void {
    const closed = closedGate(this.exchange.sandbox, gate, from, this.now);
    if (closed) reject('gateClosed', closed.text, offset, closed.advice);
  }

  /** Takes a period's values for a series, if its gate is open. */
  report(series: Series, period: CheckedPeriod, reading: SampleColumn, gate: Gate): Report {
    const { key } = series;
    const { span, read } = period;
    const report = { key, ...samplesOf(period, reading) };
    const earlier = this.#reported.get(key) ?? new SpanSet();
    const twin = earlier.overlapping(span).at(0);
    if (twin)
      reject(
        'interval',
        `The message already has values of this series for ${formatSpan(twin)}.`,
        read.offset,
      );
    this.demandOpen(gate, span, read.offset);
    earlier.add(span);
    this.#reported.set(key, earlier);
    this.reports.push(report);
    reviewHiddenValues(this.exchange, series, span);
    return report;
  }

  confirm(confirmable: Confirmable): void {
    addReportedDays(this.daysToConfirm, confirmable);
  }

  /** Notes each rule of a country that the message breaks, once. What eSett does about them is not documented. */
  reviewCountryRules(country: Country, statement: Statement, offset: number): void {
    for (const text of brokenRules(country, statement)) {
      if (!this.exchange.findings.some(({ message }) => message === text))
        this.exchange.addFinding('country-rule', text, offset);
    }
  }

  /** Notes something doubtful in the document, once. */
  addFinding(code: string, message: string, offset?: number): void {
    if (!this.exchange.findings.some((finding) => finding.code === code))
      this.exchange.addFinding(code, message, offset);
  }

  addAdvice(code: string, message: string): void {
    if (!this.exchange.findings.some((finding) => finding.code === code))
      this.exchange.addAdvice(code, message);
  }
}
