import { units } from '../support/series.js';

/** As public clients send them. */
export const CODES = {
  DK1: '10YDK-1--------W',
  DK2: '10YDK-2--------M',
  FI: '10YFI_1________U',
  NO1: '10YNO_1________2',
  NO2: '10YNO_2________T',
  NO3: '10YNO_3________J',
  NO4: '10YNO_4________9',
  NO5: '10Y1001A1001A48H',
  SE1: '10Y1001A1001A44P',
  SE2: '10Y1001A1001A45N',
  SE3: '10Y1001A1001A46L',
  SE4: '10Y1001A1001A47J',
};

/** `start` and `end` in eSett's form, from an interval such as `2025-11-08T23:00Z/2025-11-09T23:00Z`. */
export function during(interval) {
  const [start, end] = interval.split('/').map((time) => new Date(time).toISOString());
  return { start, end };
}

export function urlOf({ openDataUrl }, path, parameters = {}) {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values ?? []].flat().map((it) => [name, it]),
  );
  return openDataUrl + path + (pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '');
}

export async function fetchJson(url, options) {
  const response = await fetch(url, options);
  const { status, headers } = response;
  const text = await response.text();
  return {
    status,
    headers,
    text,
    body: text && headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined,
    explanation: headers.get('x-mock-explanation'),
    findings: headers.get('x-mock-findings'),
  };
}

export const get = (mock, path, parameters) => fetchJson(urlOf(mock, path, parameters));

/** The rows of one area, and none for a 204. Any other status throws. */
export async function rowsOf(mock, path, area, interval, more) {
  const { status, body, explanation } = await get(mock, path, {
    mba: CODES[area],
    ...during(interval),
    ...more,
  });
  if (status !== 200 && status !== 204) throw new Error(`${path}: ${status} ${explanation}`);
  return body ?? [];
}

export const wattHours = (mwh) => units((mwh ?? 0).toFixed(6), 6) + 0;
export const cents = (euros) => units(euros.toFixed(2), 2) + 0;
