import { createHash } from 'node:crypto';
import type { ReadSeries } from '../../documents/model.js';
import * as at from './names.js';
import { textOf } from './table.js';

/** What the next revision is held against. */
export interface SeriesSummary {
  id: string;
  /** For a series of 12.3.h: what it is about, in words. Its mRID may change between revisions. */
  allocation?: string;
  /** For a bid: the same for the same content, however it is laid out. */
  fingerprint?: string;
  isWithdrawn?: boolean;
}

export function summariseBid(series: ReadSeries): SeriesSummary {
  const content = JSON.stringify(series, (key, value: unknown) =>
    key === 'offset' || key === 'offsets' ? undefined : value,
  );
  return {
    id: series.id,
    fingerprint: createHash('sha256').update(content).digest('base64').slice(0, 16),
    isWithdrawn: series.periods.every(({ columns }) => columns[at.BID_QUANTITY]?.every((it) => it === 0)),
  };
}

export function summariseAllocation(series: ReadSeries): SeriesSummary {
  const [type, from, to] = ['businessType', at.CONNECTING, at.ACQUIRING].map((name) => textOf(series, name));
  return { id: series.id, allocation: `businessType ${type} from ${from} to ${to}` };
}
