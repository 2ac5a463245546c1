// Runs a client's daily job for two weeks of the mock's time. Its argument is "naive" or "right".
const { ESETT_MOCK_URL, ESETT_INFS_URL } = process.env;
const { dailyJob } = await import(`./${process.argv[2]}.mjs`);
const DAY_MS = 86_400_000;

async function call(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(response.headers.get('x-mock-explanation') ?? (await response.text()));
  return response;
}

// The mock's example stands in for the request that your client would write.
const example = await (await call(`${ESETT_MOCK_URL}/__mock/examples/IM`)).text();

async function fetchImbalance(day) {
  // A day starts at midnight in Central European Time, which in November is an hour ahead of UTC.
  const start = Date.parse(`${day}T00:00+01:00`);
  const interval = [start, start + DAY_MS].map((ms) => `${new Date(ms).toISOString().slice(0, 16)}Z`);
  const body = example.replace(/[\d-]+T[\d:]+Z\/[\d-]+T[\d:]+Z/, interval.join('/'));
  const headers = { 'Content-Type': 'application/soap+xml' };
  const xml = await (await call(ESETT_INFS_URL, { method: 'POST', headers, body })).text();
  const sum = (name) => [...xml.matchAll(`<${name} v="(.*?)"`)].reduce((all, [, v]) => all + Number(v), 0);
  return { surplus: sum('OutQty') - sum('InQty'), isFinal: xml.includes('<DocumentStatus v="A02"') };
}

const stored = new Map();
for (let run = 0; run < 14; run++) {
  const { now } = await (await call(`${ESETT_MOCK_URL}/__mock/clock`)).json();
  await dailyJob(new Date(Date.parse(now) - 2 * DAY_MS).toISOString().slice(0, 10), stored, fetchImbalance);
  await call(`${ESETT_MOCK_URL}/__mock/clock`, { method: 'PUT', body: '{ "advance": "P1D" }' });
}
const { surplus, isFinal } = stored.get('2025-11-09');
console.log(`2025-11-09: a surplus of ${surplus.toFixed(1)} MWh, ${isFinal ? 'final' : 'preliminary'}`);
