import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { ZONE, cet, utc, wallClock } from '../time.js';
import type { SeriesView } from '../types.js';
import { formatNumber } from '../words.js';

const HEIGHT = 320;
const COLOURS = 9;
const DAY_S = 86_400;

export interface ChartLine {
  name: string;
  unit: string;
  values: (number | null)[];
  isSum?: boolean;
}

type Periods = Pick<SeriesView, 'id' | 'starts' | 'ends'>;

/** A value holds for its whole period. So each run of periods gets a point at its end, and a gap after that. */
function dataOf({ starts, ends }: Periods, lines: ChartLine[]): uPlot.AlignedData {
  const times: number[] = [];
  const positions: number[] = [];
  starts.forEach((start, index) => {
    times.push(Date.parse(start) / 1000);
    positions.push(index);
    if (ends[index] === starts[index + 1]) return;
    const end = Date.parse(ends[index]) / 1000;
    times.push(end - 1, end);
    positions.push(index, -1);
  });
  return [times, ...lines.map(({ values }) => positions.map((index) => values[index] ?? null))];
}

/** Steps thinner than a pixel cannot be seen, and only the straight lines are thinned out to what can. */
const paths: uPlot.Series.PathBuilder = (plot, index, first, last) =>
  (last - first > plot.width ? uPlot.paths.linear?.() : uPlot.paths.stepped?.({ align: 1 }))?.(
    plot,
    index,
    first,
    last,
  ) ?? null;

function tickOf(time: number, step: number): string {
  const [date, clock] = wallClock(time * 1000).split(' ');
  if (step >= DAY_S) return date;
  return clock.startsWith('00:00') ? `00:00\n${date}` : clock.slice(0, 5);
}

function optionsOf(host: HTMLElement, lines: ChartLine[]): uPlot.Options {
  const style = getComputedStyle(host);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`);
  const font = `12px ${style.fontFamily}`;
  const rule = { stroke: colour('line'), width: 1 };
  const axis = { stroke: colour('muted'), font, labelFont: font, grid: rule, ticks: rule };
  const units = [...new Set(lines.map(({ unit }) => unit))];
  return {
    width: host.clientWidth,
    height: HEIGHT,
    padding: [12, units.length > 1 ? 0 : 40, 0, 0],
    tzDate: (time) => uPlot.tzDate(new Date(time * 1000), ZONE),
    cursor: { y: false },
    series: [
      {
        label: 'Time',
        value: (_, time: number | null) =>
          time === null ? 'CET/CEST' : `${cet(time * 1000)} · ${utc(time * 1000)}`,
      },
      ...lines.map(({ name, unit, isSum }, index): uPlot.Series => ({
        label: name,
        scale: unit,
        stroke: colour(isSum ? 'text' : `series-${(index % COLOURS) + 1}`),
        width: isSum ? 2 : 1.5,
        dash: unit === units[0] ? undefined : [4, 3],
        paths,
        points: { show: false },
        value: (_, value: number | null) => (value === null ? unit : `${formatNumber(value)} ${unit}`),
      })),
    ],
    axes: [
      { ...axis, space: 90, values: (_, times, __, ___, step) => times.map((time) => tickOf(time, step)) },
      ...units.map((unit, index): uPlot.Axis => ({
        ...axis,
        scale: unit,
        label: unit,
        side: index === 0 ? 3 : 1,
        grid: { ...rule, show: index === 0 },
        size: (_, ticks: string[] | null) =>
          24 + 7.5 * Math.max(2, ...(ticks ?? []).map(({ length }) => length)),
        values: (_, ticks) => ticks.map(formatNumber),
      })),
    ],
  };
}

export function Chart({ series, lines }: { series: Periods; lines: ChartLine[] }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = host.current as HTMLElement;
    const data = dataOf(series, lines);
    let plot = new uPlot(optionsOf(element, lines), data, element);
    // A canvas does not follow the style sheet.
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    const repaint = (): void => {
      plot.destroy();
      plot = new uPlot(optionsOf(element, lines), data, element);
    };
    const resizing = new ResizeObserver(() => {
      if (element.clientWidth !== plot.width) plot.setSize({ width: element.clientWidth, height: HEIGHT });
    });
    scheme.addEventListener('change', repaint);
    resizing.observe(element);
    return () => {
      scheme.removeEventListener('change', repaint);
      resizing.disconnect();
      plot.destroy();
    };
  }, [series, lines]);
  return (
    <div
      class="chart"
      ref={host}
      role="img"
      aria-label={`Chart of ${series.id}. The table has the same values.`}
    />
  );
}
