import { DateTime, Duration } from 'luxon';

const textOf = (element) => element?.v ?? element?.['#text'] ?? element;
const DECIMALS = { Price: 2, SettlementAmount: 2, Qty: 6, InQty: 6, OutQty: 6, EnergyQuantity: 6, Value: 6 };

/** A decimal as a whole number of its smallest unit, such as watt-hours or cents. */
export function units(text, decimals) {
  const [, sign, whole, fraction = ''] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(text);
  if (fraction.length > decimals) throw new Error(`${text} has more than ${decimals} decimals`);
  return Number(sign + whole + fraction.padEnd(decimals, '0'));
}

export const minute = (ms) => `${new Date(ms).toISOString().slice(0, 16)}Z`;

function pointsOf({ start, resolution, points }) {
  const step = Duration.fromISO(resolution);
  const first = DateTime.fromISO(start, { zone: 'Europe/Stockholm' });
  const timeOf = (index) =>
    resolution.startsWith('PT')
      ? first.toMillis() + index * step.toMillis()
      : first.plus(step.mapUnits((n) => n * index)).toMillis();
  return points.map(({ Pos, Sequence, ObservationDetailEnergyObservation, ...rest }) => {
    const values = Object.entries({ ...rest, ...ObservationDetailEnergyObservation }).map(
      ([name, element]) => [
        name,
        name in DECIMALS ? units(textOf(element), DECIMALS[name]) : textOf(element),
      ],
    );
    return { time: minute(timeOf(textOf(Pos ?? Sequence) - 1)), ...Object.fromEntries(values) };
  });
}

function flatten(series) {
  const fields = {};
  for (const [name, element] of Object.entries(series)) {
    if (name === 'Reason') fields.reasons = element.map(({ ReasonCode }) => ReasonCode.v);
    else if (name === 'BusinessDimensions')
      for (const { name: key, v } of element.BusinessDimension) fields[key] = v;
    else if (name.endsWith('Characteristic'))
      Object.assign(fields, flatten({ ...element, Identification: [] }));
    else if (!Array.isArray(element)) fields[name] = textOf(element.Identification ?? element);
  }
  return fields;
}

/**
 * The series of an ENTSO-E or ebIX document. Each has its elements' values by name, an `id`, its `periods`,
 * and `points`: the start of each position, with its quantities in watt-hours and its money in cents.
 */
export function seriesOf(document = {}) {
  const [, list = []] =
    Object.entries(document).find(([name]) => /TimeSeries(Confirmation)?$/.test(name)) ?? [];
  return list.map((series) => {
    const own = series.ObservationPeriodTimeSeriesPeriod;
    const periods = own
      ? [
          {
            start: own.Start,
            end: own.End,
            resolution: own.ResolutionDuration,
            points: series.ObservationIntervalObservationPeriod,
          },
        ]
      : series.Period.map(({ TimeInterval, Resolution, Interval, AccountInterval }) => {
          const [start, end] = TimeInterval.v.split('/');
          return { start, end, resolution: Resolution.v, points: Interval ?? AccountInterval };
        });
    const fields = flatten(series);
    return {
      ...fields,
      id: fields.SendersTimeSeriesIdentification ?? fields.TimeSeriesIdentification ?? fields.Identification,
      periods: periods.map(({ start, end }) =>
        [start, end].map((time) => minute(Date.parse(time))).join('/'),
      ),
      points: periods.flatMap(pointsOf),
    };
  });
}
