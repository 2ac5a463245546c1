import fc from 'fast-check';
import t from 'tap';
import { mailOf, smtpTo } from '../channels/support.js';
import { call } from '../neighbours/elhub-client.js';
import { submit } from '../neighbours/transparency-client.js';
import { post } from '../support/client.js';
import { control, folder, start } from '../support/mock.js';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const RUNS = Number(process.env.FUZZ_RUNS ?? 1);

/** Midnights in Central Europe around which something changes. */
const TURNS = [
  // Denmark, North Sea Link, single balance, the BSP go-live, the 15-minute ISP, A59, intraday auctions, and the new codes.
  ...[
    '2021-02-01',
    '2021-10-01',
    '2021-11-01',
    '2022-10-10',
    '2023-05-22',
    '2024-02-01',
    '2024-06-14',
    '2025-10-01',
  ],
  // The default market changes on these.
  ...['2019-01-01', '2020-01-01', '2022-02-21', '2023-01-01', '2024-01-01'],
  // Clock changes, Easter, Christmas, a leap day, and the gate of preliminary loadshares.
  ...['2026-03-29', '2026-10-25', '2026-04-03', '2026-12-24', '2028-02-29', '2026-07-31'],
].map((date) => Date.parse(`${date}T00:00+01:00`));

const mock = await start(t, { strict: true, smtpPort: 0, stateDir: folder(t) });
const smtp = await smtpTo(t, mock.smtpUrl);
const flows = (await control(mock, 'GET', '/flows')).body;
const codesOf = (name) => flows.filter(({ service }) => service === name).map(({ code }) => code);

const SENDERS = [
  [codesOf('infs'), (text) => post(mock.infsUrl, text)],
  [codesOf('msgs'), (text) => post(mock.msgsUrl, text)],
  [['PLSI', 'LPRI', 'FLSI'], (content) => smtp.send(mailOf([{ content, type: 'application/EDIFACT' }]))],
  [
    [...'ABEFHI'].map((letter) => `GLEB-${letter}`),
    (text) => submit(mock, text, { user: 'tso-fi' }),
    'tso-fi',
  ],
  [['PollForData'], (text) => call(mock, text)],
];

/** Until these days, the default market has nothing for a flow, and its example says so. */
const FIRST_DAYS = { EPFI: '2021-10-01', IM: '2021-11-03' };

/** What goes wrong with the examples of an instant. */
async function faultsAt(time) {
  const setClock = (ms) => mock.use({ clock: { now: new Date(ms).toISOString(), frozen: true } });
  await mock.reset();
  await setClock(time);
  const faults = [];
  const examples = [];
  for (const [codes, send, user] of SENDERS)
    for (const code of codes)
      await mock.example(code, { user }).then(
        (text) => examples.push([code, () => send(text)]),
        ({ message }) => time < Date.parse(FIRST_DAYS[code]) || faults.push(`${code}: ${message}`),
      );
  for (const [code, send] of examples) {
    await send();
    const [{ dataFlow, failed, acknowledgement, findings, explanation }] = (await mock.journal({ limit: 1 }))
      .entries;
    if (dataFlow !== code || failed || acknowledgement === 'rejected' || findings.length > 0)
      faults.push(`${code}: ${explanation ?? findings[0]?.message}`);
  }
  return faults;
}

const sample = (arbitrary, numRuns, seed) =>
  fc.sample(fc.noBias(arbitrary), { seed: Number(process.env.FUZZ_SEED ?? 1) + seed, numRuns });

t.test('every example is valid around each change of rules, structure or clocks', async (t) => {
  for (const [index, turn] of TURNS.entries()) {
    // Examples look up to five days ahead and a day back, and move on to the next day in the hours around midnight.
    const offset = fc.tuple(fc.integer({ min: -4, max: 1 }), fc.integer({ min: -240, max: 60 }));
    const offsets = [[0, -90], [0, 30], ...sample(offset, RUNS, index)];
    for (const time of offsets.map(([days, minutes]) => turn + days * 24 * HOUR_MS + minutes * MINUTE_MS))
      t.strictSame(await faultsAt(time), [], new Date(time).toISOString());
  }
});

t.test('every example is valid at any instant', async (t) => {
  for (const time of sample(
    fc.integer({ min: Date.parse('2017-07-01'), max: Date.parse('2100-10-01') }),
    10 * RUNS,
    0,
  ))
    t.strictSame(await faultsAt(time), [], new Date(time).toISOString());
});
