import type { Sandbox } from '../sandbox/sandbox.js';
import { scaleOf } from '../scenario/data-units.js';
import { factsOf } from '../series/kinds.js';
import { REALISM } from '../series/realism.js';
import { MAIN_DIRECTION } from '../series/series.js';
import type { Series } from '../series/series.js';
import { finalResultsAt } from '../settlement/gates.js';
import { daySpan } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { formatQuarter, formatSeconds } from '../time/iso.js';
import { lengthOf } from '../time/span.js';
import type { VersionsView } from './versions-schema.js';
import { differs, stepOf } from './versions.js';
import type { Version } from './versions.js';

const UNITS = { energy: 'MWh', power: 'MW', price: 'EUR/MWh', money: 'EUR' };
const CENTS = 100;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + (value || 0), 0);

export function viewOfVersions(
  { scenario, clock }: Sandbox,
  series: Series,
  day: Day,
  { versions, isComplete }: { versions: Version[]; isComplete: boolean },
): VersionsView {
  const { measures, isConsumption } = factsOf(series);
  const isDirection = series.kind === 'price' && series.type === MAIN_DIRECTION;
  const sign = isConsumption && scenario.settings.consumptionSign === 'positive' ? -1 : 1;
  const scale = sign * scaleOf(series, undefined, 1);
  const paid = scenario.settings.paymentSign === 'negative' ? CENTS : -CENTS;
  const totalIs = measures === 'energy' ? 'sum' : 'mean';
  const [span, step, now] = [daySpan(day), stepOf(day), clock.now()];
  const current = versions.findLastIndex(({ time }) => time <= now);
  return {
    unit: isDirection ? '1 up, -1 down' : UNITS[measures],
    totalIs,
    realism: REALISM.filter((name) => scenario.realism.has(name)),
    now: formatSeconds(now),
    finalAt: formatSeconds(finalResultsAt(day)),
    starts: Array.from({ length: lengthOf(span) / step }, (_, i) => formatQuarter(span.from + i * step)),
    end: formatQuarter(span.to),
    versions: versions.map(({ time, values, qualities, amounts }, index) => {
      const before = (i: number): number => (index > 0 ? versions[index - 1].values[i] : NaN);
      const count = (test: (value: number, i: number) => boolean): number => values.filter(test).length;
      const present = count((value) => !Number.isNaN(value));
      const total = totalIs === 'sum' ? sumOf(values) : sumOf(values) / present;
      return {
        time: Number.isFinite(time) ? formatSeconds(time) : undefined,
        values: Array.from(values, (value) => (Number.isNaN(value) ? null : value / scale)),
        qualities: qualities && Array.from(qualities, (code) => (code ? String(code) : null)),
        added: count((value, i) => Number.isNaN(before(i)) && !Number.isNaN(value)),
        changed: count((value, i) => !Number.isNaN(before(i)) && differs(before(i), value)),
        total: present > 0 ? (isDirection ? total : Math.round(total)) / scale : null,
        amount: amounts?.some((it) => !Number.isNaN(it)) ? sumOf(amounts) / paid : undefined,
      };
    }),
    current: current < 0 ? undefined : current,
    isComplete,
  };
}
