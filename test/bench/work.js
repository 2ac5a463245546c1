import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDataEnvelope } from '../support/client.js';
import { BIN, NOW } from '../support/mock.js';
import { mbas, parties } from '../support/reports.js';
import { minute } from '../support/series.js';

const DAY_MS = 86_400_000;
const areas = Object.values(mbas);
const ask = (attributes) => getDataEnvelope({ user: 'brp1', sender: parties.brp1, role: 'A08' }, attributes);
const interval = (from, ms) => `${minute(from)}/${minute(from + ms)}`;
const spot = (index, TimeInterval) =>
  ask({
    DataFlow: 'REP',
    BusinessType: 'A62',
    Currency: 'EUR',
    MBA: areas[index % areas.length],
    TimeResolution: 'PT15M',
    TimeInterval,
  });

// Each request differs with its index, so that no cache could answer.

export const dayOfPrices = (index) =>
  spot(index, interval(Date.parse('2023-06-01T22:00Z') + Math.floor(index / areas.length) * DAY_MS, DAY_MS));

export const largestResponse = (index) =>
  spot(index, interval(Date.parse('2023-06-01T22:00Z') + index * DAY_MS, 74_000 * 900_000));

export function threeYearsOfImbalance(index) {
  const [from, to] = [2021, 2024].map((year) =>
    minute(Date.UTC(year, 10 + (index % 12), 1, 12) - (year === 2024 ? 2 * DAY_MS : 0)),
  );
  return ask({
    DataFlow: 'IM',
    Currency: ['EUR', 'NOK', 'SEK', 'DKK'][Math.floor(index / 12) % 4],
    TimeResolution: 'P1M',
    TimeInterval: `${from}/${to}`,
  });
}

export const oneSeries = (index) =>
  ask({
    DataFlow: 'IM',
    Currency: 'EUR',
    MBA: mbas.FI,
    TimeResolution: 'PT15M',
    TimeInterval: interval(Date.parse('2024-01-01T23:00Z') + index * DAY_MS, DAY_MS),
  });

/** The mock as users run it, with its log and journal on. Only the rate limit is raised. */
export function mockCommand(folder, ...flags) {
  const scenario = join(folder, 'scenario.json');
  writeFileSync(scenario, JSON.stringify({ limits: { valuesPerMinute: 1e12 } }));
  return (port) => [process.execPath, BIN, '--port', port, '--now', NOW, '--scenario', scenario, ...flags];
}

export const plainCommand =
  (...flags) =>
  (port) => [process.execPath, BIN, '--port', port, '--now', NOW, ...flags];
