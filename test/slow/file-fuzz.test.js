// Damaged files and queries of a user's, through a running mock. Each is taken or explained, and none is the mock's failure.
import { ok } from 'node:assert';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { interchange } from '../channels/interchange.js';
import { mailOf, smtpTo, startWith } from '../channels/support.js';
import { CODES, during, fetchJson, urlOf } from '../opendata/client.js';
import { example, post, upload } from '../support/client.js';
import { damaged, fuzzOptions } from '../support/damage.js';
import { ROOT, YESTERDAY, control, folder, start } from '../support/mock.js';
import { compare, compareTexts, record } from '../support/recordings.js';
import { biti } from '../support/reports.js';

const UNEXPLAINED = /itself failed|\[object |Cannot read prop|is not a function|Invalid time value/;
const limits = { valuesPerMinute: 1e9 };

/** `attempt` says whether its input was taken. */
async function fuzz(t, mock, inputs, attempt) {
  const verdicts = new Set();
  const property = fc.asyncProperty(inputs, async (input) => void verdicts.add(await attempt(input)));
  await t.resolves(fc.assert(property, fuzzOptions(150)));
  t.strictSame([...verdicts].sort(), [false, true]);
  t.strictSame(
    (await mock.journal()).entries.filter(({ mockFailure }) => mockFailure),
    [],
  );
}

/** Puts a scenario in force, and if it loads, asks for what it changes. */
async function load(mock, scenario, request) {
  const { status, body } = await control(mock, 'PUT', '/scenario', { limits, ...scenario });
  if (status !== 200) {
    ok(status === 400 && body.problems.length > 0 && !UNEXPLAINED.test(body.error), body.error);
    return false;
  }
  const { text, explanation } = await post(mock.infsUrl, request);
  ok(!UNEXPLAINED.test(explanation), explanation);
  // A saved response goes out as it is, whatever it holds.
  ok(scenario.rules || !/v="-?(NaN|Infinity|undefined)/.test(text), text);
  return true;
}

t.test('numbers in CSV', async (t) => {
  const mock = await start(t);
  const request = await example(mock, 'IM');
  const entries = [
    [
      { dataFlow: 'REC', filter: { MGA: 'fi-north', PartyRE: 're1' }, timeZone: 'EET', factor: -1 },
      'Readings\nTime;North [kWh]\n26.10.2025 2:00;1\n26.10.2025 3:00;9 500,5\n26.10.2025 3:00;\n26.10.2025 4:00;2\n',
    ],
    [
      { dataFlow: 'REP', filter: { BusinessType: 'A62' }, column: 'Price' },
      'Time (UTC),MBA,Price [NOK/kWh]\n2025-11-09 10:00,NO1,0.85\n2025-11-09 10:15,NO1,-1.2\n2025-11-09 10:00,FI,3\n2025-11-09 10:15,FI,4\n',
    ],
  ];
  const inputs = fc.oneof(...entries.map(([entry, csv]) => damaged([csv]).map((csv) => ({ ...entry, csv }))));
  await fuzz(t, mock, inputs, (entry) => load(mock, { data: [entry] }, request));
});

t.test('markets in CSV', async (t) => {
  const mock = await start(t);
  const request = await example(mock, 'IM');
  const company = join(ROOT, 'templates', 'company');
  const files = Object.fromEntries(
    readdirSync(company).map((name) => [name.slice(0, -4), readFileSync(join(company, name), 'utf8')]),
  );
  const inputs = fc.oneof(
    ...Object.entries(files).map(([name, text]) => damaged([text]).map((text) => ({ [name]: text }))),
  );
  await fuzz(t, mock, inputs, (file) => load(mock, { market: { csv: { ...files, ...file } } }, request));
});

/** What the mock sends, as damage to start from. */
async function answersOf(mock) {
  const answers = [await post(mock.infsUrl, '<a/>')];
  for (const flow of ['ARE', 'PRP']) answers.push(await post(mock.infsUrl, await example(mock, flow)));
  answers.push(await upload(mock, 'brp1', biti()));
  const messages = (await mock.mailbox('brp1')).map(({ content }) => content);
  const rows = await fetchJson(`${mock.openDataUrl}/EXP14/MBAOptions`);
  return [...answers.flatMap(({ text, content }) => [text, content ?? []].flat()), ...messages, rows.text];
}

t.test('saved responses', async (t) => {
  const mock = await start(t);
  const request = await example(mock, 'ARE');
  await fuzz(t, mock, damaged(await answersOf(mock)), (text) =>
    load(mock, { rules: [{ respond: { document: { text } } }] }, request),
  );
});

t.test('queries for Open Data', async (t) => {
  const mock = await start(t);
  const day = { ...during(YESTERDAY), mba: [CODES.FI, CODES.DK1] };
  const queries = [
    ['/EXP14/Prices', day],
    ['/EXP15/Aggregate', { ...day, resolution: 'day' }],
    ['/EXP04/BalanceResponsibility', day],
    ['/EXP03/MeteringGridAreas', { mba: CODES.SE3, mgaType: 'DISTRIBUTION' }],
    ['/EXP01/Retailers', { country: 'FI', name: 'a' }],
  ].map((query) => urlOf({ openDataUrl: '' }, ...query).slice(1));
  await fuzz(t, mock, damaged(queries), async (query) => {
    // The query stays below /opendata, whatever its damage.
    const url = `${mock.openDataUrl}/${query.replace(/^[\s./\\]+/, '')}`;
    const { status, explanation } = await fetchJson(url);
    ok(status < 300 || (status < 500 && explanation && !UNEXPLAINED.test(explanation)), `${status}`);
    return status < 300;
  });
});

t.test('mails', async (t) => {
  const mock = await startWith(t, { smtpPort: 0 });
  const smtp = await smtpTo(t, mock.smtpUrl);
  const mails = [
    mailOf([{ content: '<a>ä</a>', encoding: 'quoted-printable' }]),
    mailOf([{ content: interchange(), type: 'application/EDIFACT' }]),
  ].map(String);
  await fuzz(t, mock, damaged(mails), async (mail) => {
    // A line with a dot alone would end the mail early.
    await smtp.send(Buffer.from(mail.replace(/^\./gm, '..')));
    const [entry] = (await mock.journal({ limit: 1 })).entries;
    ok(!UNEXPLAINED.test(entry.explanation), entry.explanation);
    return entry.outcome === 'MESSAGE_RECEIVED';
  });
});

t.test('messages and recordings to compare', async (t) => {
  const mock = await start(t);
  const { seed, numRuns } = fuzzOptions(150);
  const sample = (texts) => fc.sample(damaged(texts), { seed, numRuns: Math.ceil(numRuns / 2) });

  const recorder = await record(t, mock.url);
  await post(recorder.infsUrl, await example(mock, 'ARE'));
  await recorder.printed(/ARE/);
  const saved = recorder.files();
  const name = Object.keys(saved).find((it) => it.endsWith('.exchange.json'));
  const recordings = sample([saved[name]]).map((text, index) => [`${index}.exchange.json`, text]);

  for (const { code, stdout, stderr } of [
    await compareTexts(t, sample(await answersOf(mock))),
    await compare([folder(t, { ...saved, ...Object.fromEntries(recordings) })]),
  ]) {
    t.ok([1, 2].includes(code));
    t.match(stdout, /^Compared /m, 'it got to the end');
    t.equal(UNEXPLAINED.exec(stdout + stderr), null);
  }
});
