import { deserialize, serialize } from 'node:v8';
import type { ReadPeriod, ReadSeries } from '../../../documents/model.js';
import { TimeSlice } from '../../../time/time-slice.js';
import type { Inspection } from './inspect.js';

// A thread takes a message apart in one step, and with thousands of series other requests would wait for that.

const ITEMS_IN_BATCH = 200;

type Outline = Omit<ReadSeries, 'periods'> & { periodCount: number };

/** An inspection whose document's series travel beside it, in batches. */
export interface PackedInspection {
  inspection: Inspection;
  outlines: Uint8Array[];
  periods: Uint8Array[];
}

const batchesOf = (items: readonly unknown[]): Uint8Array[] =>
  Array.from({ length: Math.ceil(items.length / ITEMS_IN_BATCH) }, (_, batch) =>
    serialize(items.slice(batch * ITEMS_IN_BATCH, (batch + 1) * ITEMS_IN_BATCH)),
  );

async function itemsOf<T>(batches: Uint8Array[]): Promise<T[]> {
  const items: T[] = [];
  const timeSlice = new TimeSlice();
  for (const batch of batches) {
    items.push(...(deserialize(batch) as T[]));
    if (timeSlice.isOver) await timeSlice.yield();
  }
  return items;
}

export function pack(inspection: Inspection): PackedInspection {
  const { document } = inspection;
  const series = document?.series ?? [];
  return {
    inspection: document ? { ...inspection, document: { ...document, series: [] } } : inspection,
    outlines: batchesOf(series.map(({ periods, ...rest }) => ({ ...rest, periodCount: periods.length }))),
    periods: batchesOf(series.flatMap(({ periods }) => periods)),
  };
}

export async function unpack({ inspection, ...batches }: PackedInspection): Promise<Inspection> {
  const periods = await itemsOf<ReadPeriod>(batches.periods);
  let next = 0;
  for (const { periodCount, ...rest } of await itemsOf<Outline>(batches.outlines))
    inspection.document?.series.push({ ...rest, periods: periods.slice(next, (next += periodCount)) });
  return inspection;
}
