import fc from 'fast-check';
import { DateTime } from 'luxon';
import { minute } from '../../support/series.js';

export const QUARTER = 900_000;
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const local = (ms) => DateTime.fromMillis(ms, { zone: 'Europe/Stockholm' });

/** 00:00 CET/CEST on a date. */
export const midnight = (date) => DateTime.fromISO(date, { zone: 'Europe/Stockholm' }).toMillis();

export const interval = (from, to) => `${minute(from)}/${minute(to)}`;

/** Whole CET/CEST days, from a date on. */
export const days = (date, count = 1) =>
  interval(midnight(date), local(midnight(date)).plus({ days: count }).toMillis());

/** Any whole hour between two times. */
export const anHour = (from, to) =>
  fc.integer({ min: from / HOUR + 1, max: to / HOUR - 1 }).map((hour) => hour * HOUR);

export const GO_LIVE = midnight('2017-05-01');
export const NORTH_SEA_LINK = midnight('2021-10-01');
export const SINGLE_BALANCE = midnight('2021-11-01');
export const BSP_GO_LIVE = midnight('2022-10-10');
export const QUARTER_ISP = midnight('2023-05-22');
export const INTRADAY_AUCTIONS = midnight('2024-06-14');

/** Where the data of every flow has ended, with the tests' clock. */
export const TODAY = midnight('2025-11-10');
