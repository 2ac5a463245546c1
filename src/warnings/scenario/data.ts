import { parsePeriod } from '../../scenario/period.js';
import type { DataChange, Scenarios, Settings } from '../../scenario/scenario.js';
import { MAIN_DIRECTION } from '../../series/series.js';
import { QUARTERS_PER_DAY, dateOf, daySpan, daysIn } from '../../time/cet.js';
import { formatSpan, parseInstant, parseInterval } from '../../time/iso.js';
import { QUARTERS_PER_HOUR, QUARTER_MS, contains, lengthOf } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import type { Doubt } from '../doubt.js';

const HOURS_PER_DAY = QUARTERS_PER_DAY / QUARTERS_PER_HOUR;
const PRODUCTION_FLOWS = ['RPM', 'MPR', 'GENERIC'];
const RESERVE_FLOWS = ['ACR', 'CRE'];

const stepOf = ({ resolution }: DataChange): number => (resolution === 'PT1H' ? QUARTERS_PER_HOUR : 1);

/** A sentence on the first day of `span` on which the clocks change, or the empty string. */
function clockChangeIn(span: Span): string {
  const day = daysIn(span).find(
    (it) => lengthOf(daySpan(it)) !== QUARTERS_PER_DAY && contains(span, daySpan(it)),
  );
  if (day === undefined) return '';
  const hours = lengthOf(daySpan(day)) / QUARTERS_PER_HOUR;
  return ` The clocks go ${hours > HOURS_PER_DAY ? 'back' : 'forward'} on ${dateOf(day)}, so that day has ${hours} hours.`;
}

function misfitOfValues(change: DataChange, span: Span): string | undefined {
  const count = change.values?.length ?? 1;
  if (count === 1) return undefined;
  const step = stepOf(change);
  const positions = Math.ceil(lengthOf(span) / step);
  if (count === positions) return undefined;
  const sizes = `has ${count} values for ${positions} ${step === 1 ? 'quarter hour' : 'hour'}${positions === 1 ? '' : 's'}`;
  const isHourly =
    count >= HOURS_PER_DAY - 1 &&
    (count * QUARTERS_PER_HOUR === positions ||
      (count === HOURS_PER_DAY && positions >= QUARTERS_PER_DAY - QUARTERS_PER_HOUR));
  if (step === 1 && isHourly)
    return `${sizes}, so they repeat every ${count / QUARTERS_PER_HOUR} hours.${clockChangeIn(span)} If each is for an hour, add resolution: PT1H.`;
  if (step > 1 && count === lengthOf(span))
    return `${sizes}, so only the first ${positions} are used. If each is for a quarter hour, use resolution: PT15M.`;
  if (count > positions) {
    const isDayShort = (count - positions) * step === QUARTERS_PER_DAY && change.period?.includes('/');
    const cause = isDayShort ? ' A period ends where its last date begins.' : clockChangeIn(span);
    return `${sizes}, so the last ${count - positions} are not used.${cause} Give ${positions} values, or a longer period.`;
  }
  if (positions % count !== 0)
    return `${sizes}, so the list starts again and is cut off after ${positions % count}.${clockChangeIn(span)} Give ${positions} values, or a number that divides it.`;
  const clockChange = count * step === QUARTERS_PER_DAY ? clockChangeIn(span) : '';
  return clockChange
    ? `${sizes}, and from one day on they fall an hour off.${clockChange} Give that day an entry of its own.`
    : undefined;
}

function misfitOfPeriod(change: DataChange, span: Span): string | undefined {
  if (parseInterval(change.period ?? '', parseInstant)?.some((end) => end % QUARTER_MS !== 0))
    return `does not start and end on a quarter hour, so it is widened to ${formatSpan(span)}. Write that, or the quarter hours that you mean.`;
  if (span.from % stepOf(change) !== 0 || span.to % stepOf(change) !== 0)
    return 'does not start and end on a whole hour, so its hourly values straddle the hours. Use whole hours, or resolution: PT15M.';
  return undefined;
}

function wrongValue(
  { dataFlow, filter, factor = 1 }: DataChange,
  values: readonly number[],
  { consumptionSign }: Settings,
): [code: string, message: string] | undefined {
  if (dataFlow === 'REC') {
    const wrong = values.find((it) => (consumptionSign === 'negative' ? it * factor > 0 : it * factor < 0));
    if (wrong === undefined) return undefined;
    const other = consumptionSign === 'negative' ? 'positive' : 'negative';
    return [
      'wrong-sign',
      `${wrong} counts as production, since consumption is ${consumptionSign}, and so turns the imbalance around. Write ${-wrong}, or set settings.consumptionSign: ${other}.`,
    ];
  }
  const negative = values.find((it) => it * factor < 0);
  if (negative !== undefined && PRODUCTION_FLOWS.includes(dataFlow))
    return [
      'wrong-sign',
      `${negative} counts as consumption, since production is positive. Write ${-negative}.`,
    ];
  if (negative !== undefined && RESERVE_FLOWS.includes(dataFlow))
    return [
      'wrong-sign',
      `${negative} is negative, and reserves are positive in both directions. Write ${-negative}.`,
    ];
  const odd =
    filter?.BusinessType === MAIN_DIRECTION ? values.find((it) => ![-1, 0, 1].includes(it)) : undefined;
  return odd === undefined
    ? undefined
    : [
        'wrong-value',
        `${odd} is not a direction. For ${MAIN_DIRECTION}, write 1 for up, -1 for down and 0 for neither.`,
      ];
}

/** Whether an entry sets or removes every value of its period. A file may have gaps. */
const fillsPeriod = ({ value, values, remove }: DataChange): boolean =>
  (value ?? values) !== undefined || remove === true;

/** When on the mock's clock an entry is in force. */
const inForce = ({ visibleFrom, visibleUntil }: DataChange): { from: number; to: number } => ({
  from: parseInstant(String(visibleFrom)) ?? -Infinity,
  to: parseInstant(String(visibleUntil)) ?? Infinity,
});

export function* doubtsOfData(scenarios: Scenarios, settings: Settings): Iterable<Doubt> {
  for (const source of scenarios) {
    const entries = (source.data.data ?? []).map((change) => ({
      change,
      span: parsePeriod(change.period ?? ''),
      time: inForce(change),
    }));
    for (const [index, { change, span, time }] of entries.entries()) {
      const doubt = (code: string, message: string, ...key: string[]): Doubt => ({
        code,
        source,
        path: ['data', index, ...key],
        message,
      });
      const values = change.values ?? (change.value === undefined ? [] : [change.value]);
      const wrong = change.factor === undefined && wrongValue(change, values, settings);
      if (wrong) yield doubt(...wrong, change.values ? 'values' : 'value');
      if (!span) continue;
      const [ofPeriod, ofValues] = [misfitOfPeriod(change, span), misfitOfValues(change, span)];
      if (ofPeriod) yield doubt('values-do-not-fit', ofPeriod, 'period');
      if (ofValues) yield doubt('values-do-not-fit', ofValues, 'values');

      // A later scenario is there to override an earlier one, so only the entries of one are compared.
      const hider = entries.findIndex(
        (later, at) =>
          at > index &&
          fillsPeriod(later.change) &&
          contains(later.time, time) &&
          later.span &&
          contains(later.span, span) &&
          later.change.dataFlow === change.dataFlow &&
          Object.entries(later.change.filter ?? {}).every(([name, value]) => change.filter?.[name] === value),
      );
      // Each of `columns` has a filter of its own.
      if (!change.columns && hider >= 0)
        yield doubt(
          'hidden-data',
          `has no effect, since data[${hider}] covers the same series and period, and the later entry wins. Move this entry below that one.`,
        );
    }
  }
}
