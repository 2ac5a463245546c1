import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import t from 'tap';
import { parse } from 'yaml';
import { SOAP_12, example, exampleDocument } from '../support/client.js';
import { fuzzOptions } from '../support/damage.js';
import { ROOT, control, start } from '../support/mock.js';
import { seed as market } from '../support/reports.js';

const options = fuzzOptions(400);

const INFS = 'ACR CRE MPR BIT PXT PXF PXP_TSO MGX MGT REC RPM PRP IBA REP CIM PIM IM MIM ARE GENERIC'.split(
  ' ',
);
const INBOUND =
  'BITI PXTI PXFI EPFI SPTI SPCI PRPI ACRI CREI REPI RPMI RECI MGXI DERI MGRI PRUI CONI BTRI PXMI'.split(' ');

// prettier-ignore
const ODD = [
  '', ' ', '0', '-1', '1e9', '999', '1000000', '1.5', '1,5', 'NaN', '9'.repeat(400), 'x'.repeat(600), 'constructor', '__proto__', 'toString', 'null', 'true',
  '&amp;', '&#x1F600;', ']]&gt;', '&lt;a&gt;', "'; DROP TABLE x; --", '%', 'ä', 'A01', 'A02', 'A03', 'A16', 'A69', 'B22', 'Z05', 'All', 'P1Y', 'P1M', 'PT1H', 'PT0S', 'KWH',
  '2025-02-30T00:00Z', '2000-01-01T00:00:00Z', '2100-12-31T23:00:00Z', '0001-01-01T00:00:00', '2017-01-01T00:00Z/2017-06-01T00:00Z', '2023-05-21T00:00Z/2023-05-23T00:00Z',
];
const MARKUP = [
  '<',
  '>',
  '&',
  '"',
  '</a>',
  '<a>',
  '<a/>',
  '<!--',
  '<![CDATA[',
  ']]>',
  '<?x?>',
  '\0',
  '\uFFFF',
  '\r',
  ' xmlns=""',
  ' x:y="z"',
  '<constructor v="1"/>',
  '<__proto__><a/></__proto__>',
];

const VALUES = /(?<=(?:v|codingScheme)=")[^"]*|(?<=>)[^<>\s][^<>]*(?=<\/)/g;
const edits = fc.array(fc.tuple(fc.nat(7), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });

/** Mostly a wrong value in a right place, since that gets furthest. */
function mutate(text, [kind, where, which], words) {
  const lines = text.split('\n');
  const line = where % Math.min(lines.length, 60);
  if (kind === 0) return lines.toSpliced(line, 1).join('\n');
  if (kind === 1) return lines.toSpliced(line, 0, lines[which % lines.length]).join('\n');
  if (kind === 2)
    return (
      text.slice(0, where % (text.length + 1)) +
      (which % 9 ? MARKUP[which % MARKUP.length] + text.slice(where % (text.length + 1)) : '')
    );
  if (kind === 3) return lines.toSpliced(line, 0, MARKUP.at(-1 - (which % 2))).join('\n');
  const found = [...text.matchAll(VALUES)].slice(0, 40);
  if (found.length === 0) return text;
  const { index, 0: old } = found[where % found.length];
  const pool = kind < 6 ? ODD : words;
  return text.slice(0, index) + pool[which % pool.length] + text.slice(index + old.length);
}

function demandWellFormed(xml) {
  const document = XmlDocument.fromString(xml.replace('encoding="utf-16"', ''));
  const content = document.get('//*[local-name()="Content"]')?.content;
  document.dispose();
  if (content) demandWellFormed(content);
}

async function demandSoundReply(url, body) {
  const response = await fetch(url, { method: 'POST', body, headers: { 'content-type': SOAP_12 } });
  const text = await response.text();
  const explanation = response.headers.get('x-mock-explanation') ?? '';
  if (text.includes(':TechnicalIssue<') || /itself failed|undefined|\[object/.test(explanation))
    throw new Error(`${explanation}\n${body.slice(0, 4000)}`);
  if (text) demandWellFormed(text);
  if (response.status !== 200 && !explanation) throw new Error(`HTTP ${response.status} was not explained`);
}

const wordsIn = (samples) => [...new Set(samples.flatMap((text) => text.match(VALUES).slice(0, 40)))];

t.test('envelopes', async (t) => {
  const mock = await start(t, { scenario: { limits: { valuesPerRequest: 5000, valuesPerMinute: 1e9 } } });
  const samples = await Promise.all([...INFS, 'PRUI'].map((flow) => example(mock, flow)));
  const words = wordsIn(samples);
  const property = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
    await demandSoundReply(
      sample.includes('GetData') ? mock.infsUrl : mock.msgsUrl,
      changes.reduce((text, edit) => mutate(text, edit, words), sample),
    );
  });
  await t.resolves(fc.assert(property, options));
  t.ok((await mock.journal({ outcome: 'OK' })).entries.length > 0, 'some got all the way');
});

t.test('documents', async (t) => {
  const mock = await start(t, { gates: false });
  const words = wordsIn(await Promise.all(INBOUND.map((flow) => exampleDocument(mock, flow))));
  const property = fc.asyncProperty(fc.constantFrom(...INBOUND), edits, async (flow, changes) => {
    const [before, document, after] = (await mock.example(flow)).split(/<!\[CDATA\[|\]\]>/);
    const changed = changes.reduce((text, edit) => mutate(text, edit, words), document);
    await demandSoundReply(
      mock.msgsUrl,
      `${before}<![CDATA[${changed.replaceAll(']]>', ']]]]><![CDATA[>')}]]>${after}`,
    );
  });
  await t.resolves(fc.assert(property, options));
  const { entries } = await mock.journal();
  t.strictSame(
    new Set(entries.map(({ acknowledgement }) => acknowledgement)),
    new Set(['accepted', 'rejected', undefined]),
  );
  // Whatever was accepted must settle and be told.
  await mock.clock.advance('P20D');
  for (const party of Object.keys(market.parties))
    for (const { content } of await mock.mailbox(party)) demandWellFormed(content);
  for (const flow of INFS) await demandSoundReply(mock.infsUrl, await example(mock, flow));
});

function pathsIn(value, path = []) {
  return [
    path,
    ...(typeof value === 'object' && value
      ? Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, [...path, key]))
      : []),
  ];
}

/** Puts something else somewhere in a scenario: an odd value, or a part from elsewhere in it. */
function graft(scenario, [kind, where, which]) {
  const paths = pathsIn(scenario).slice(1);
  const at = (path) => path.reduce((value, key) => value[key], scenario);
  const path = paths[where % paths.length];
  const others = [ODD[which % ODD.length], null, [], {}];
  const alike = paths.filter((other) => other.at(-1) === path.at(-1));
  at(path.slice(0, -1))[path.at(-1)] = structuredClone(
    kind < 4 ? others[kind] : at(kind < 7 ? alike[which % alike.length] : paths[which % paths.length]),
  );
}

t.test('scenarios and markets', async (t) => {
  const mock = await start(t);
  const shipped = readdirSync(join(ROOT, 'scenarios')).map((name) =>
    parse(readFileSync(join(ROOT, 'scenarios', name), 'utf8')),
  );
  const others = shipped.filter(({ rules }) => !rules);
  const everything = {
    rules: shipped.flatMap(({ rules = [] }) => rules.map((rule) => ({ ...rule, times: 0 }))),
    expect: [{ when: { period: '2025-11-09' }, count: 1 }],
  };
  const requests = await Promise.all(
    ['IM', 'PIM', 'MIM', 'BIT', 'PXT', 'ARE'].map((flow) => example(mock, flow)),
  );
  const samples = fc.oneof(fc.constantFrom(...others, everything), fc.constant({ market }));
  const statuses = new Set();
  const property = fc.asyncProperty(
    samples,
    edits,
    fc.constantFrom(...requests),
    async (sample, changes, request) => {
      const scenario = structuredClone(sample);
      for (const change of changes) graft(scenario, change);
      const { status, body, headers } = await control(mock, 'PUT', '/scenario', scenario);
      statuses.add(status);
      if (status === 400 && body.problems.length > 0) return;
      if (status !== 200) throw new Error(`${status} ${headers.get('x-mock-explanation')}`);
      if (!scenario.rules) await demandSoundReply(mock.infsUrl, request);
    },
  );
  await t.resolves(fc.assert(property, { ...options, numRuns: options.numRuns / 2 }));
  t.strictSame(statuses, new Set([200, 400]));

  const text = readFileSync(join(ROOT, 'scenarios', 'negative-prices.yaml'), 'utf8');
  const noise = fc.array(
    fc.tuple(
      fc.nat(text.length),
      fc.constantFrom(...'[]{}:,&*!|>-?#\'"%@`\t\n\0', '!!binary ', '!!set ', '<<: ', '&a ', '*a'),
    ),
    { maxLength: 4 },
  );
  const syntax = fc.asyncProperty(noise, async (marks) => {
    const body = marks.reduce((all, [at, mark]) => all.slice(0, at) + mark + all.slice(at), text);
    return [200, 400].includes((await control(mock, 'PUT', '/scenario', body)).status);
  });
  await t.resolves(fc.assert(syntax, { ...options, numRuns: options.numRuns / 2 }));
});
