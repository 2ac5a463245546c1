import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { BASE, FINGRID, STATNETT, documentOf, submit } from '../neighbours/transparency-client.js';
import { matches } from '../support/match.js';
import { REFERENCE, run, start } from '../support/mock.js';

const CIM = join(REFERENCE, 'cim');
const OFFICIAL = join(CIM, 'xsd-entsoe');
const SCHEMAS = {
  'reservebiddocument:7:1': 'iec62325-451-7-reservebiddocument_v7_1.xsd',
  'reservebiddocument:7:2': 'iec62325-451-7-reservebiddocument_v7_2.xsd',
  'balancingdocument:4:0': 'iec62325-451-6-balancing-4-0.xsd',
  'balancingdocument:4:1': 'iec62325-451-6-balancing_v4_1.xsd',
  'acknowledgementdocument:7:0': 'iec62325-451-1-acknowledgement_v7_0.xsd',
};

/** What xmllint has against a document, by the official schema of its namespace. */
async function complaints(input) {
  const schema = join(OFFICIAL, SCHEMAS[/\w+document:\d:\d/.exec(input)[0]]);
  const { code, stderr } = await run('xmllint', ['--noout', '--schema', schema, '-'], { input });
  return code === 0 ? '' : stderr || `exit ${code}`;
}

t.test('every example, in both versions, and its acknowledgement fit the official schemas', async (t) => {
  const mock = await start(t, { schemas: OFFICIAL, strict: true });
  const older = (xml) =>
    xml.replace(':7:2"', ':7:1"').replace(':4:1"', ':4:0"').replaceAll('area_Domain', 'controlArea_Domain');
  for (const article of Object.keys(BASE)) {
    const flow = `GLEB-${article}`;
    for (const xml of [await mock.example(flow), older(await mock.example(flow)), documentOf(article)]) {
      const { verdict, text } = await submit(mock, xml);
      t.strictSame([await complaints(xml), verdict, await complaints(text)], ['', 'A01', ''], flow);
    }
  }
});

t.test('a rejection fits the schema, whatever it answers', async (t) => {
  const mock = await start(t);
  const long = '&lt;😀'.repeat(400);
  const header = { mRID: long, revisionNumber: '007', type: 'Z99', createdDateTime: '2025-02-30T00:00:00Z' };
  const sender = {
    'sender_MarketParticipant.mRID': long,
    'sender_MarketParticipant.marketRole.type': 'none',
  };
  for (const body of [
    'not XML',
    documentOf('B', { header: { ...header, ...sender }, series: { mRID: long, [`x${'y'.repeat(600)}`]: 1 } }),
    documentOf('A', { header: { mRID: '', revisionNumber: 1000 }, series: { mRID: '', curveType: long } }),
    documentOf('I', { header: { revisionNumber: 2 }, positions: [2] }),
  ]) {
    const { verdict, text } = await submit(mock, body);
    t.strictSame([verdict, await complaints(text)], ['A02', '']);
  }
});

t.test('the mock accepts nothing that the official schema refuses', async (t) => {
  const mock = await start(t);
  const edits = [
    (lines, i) => lines.toSpliced(i, 1),
    (lines, i) => lines.toSpliced(i, 0, lines[i]),
    (lines, i) => lines.toSpliced(i - 1, 2, lines[i], lines[i - 1]),
    ...['', 'Z99', '01', 'x'.repeat(61)].map(
      (text) => (lines, i) => lines.with(i, lines[i].replace(/>.*</, `>${text}<`)),
    ),
  ];
  let accepted = 0;
  for (const article of 'BF') {
    const leaves = documentOf(article)
      .split('\n')
      .flatMap((line, i) => (/>.+</.test(line) ? [i] : []));
    for (const [index, edit] of leaves.flatMap((i) => edits.map((edit) => [i, edit]))) {
      const xml = edit(documentOf(article).split('\n'), index).join('\n');
      if ((await submit(mock, xml)).verdict !== 'A01') continue;
      accepted++;
      t.equal(await complaints(xml), '');
    }
  }
  t.ok(accepted > 0, 'some edits are harmless');
});

t.test("Statnett's bids are read, and rejected as bids to a TSO", async (t) => {
  const mock = await start(t);
  const samples = join(CIM, 'samples-nordic-tso');
  const names = readdirSync(samples).filter((name) => name.includes('ReserveBid'));
  t.equal(names.length, 8);
  const UNUSED =
    /<(registeredResource.mRID|energyPrice_Measure_Unit.name|minimum_Quantity.quantity|\w+_ConstraintDuration.duration|Linked_BidTimeSeries|Reason)\b/g;
  for (const name of names) {
    const xml = readFileSync(join(samples, name), 'utf8');
    const [head, ...bids] = xml.replace(/<!--[^]*?-->/g, '').split('<Bid_TimeSeries>');
    const idOf = (text) => /<mRID>([^<]+)/.exec(text)[1];
    const expected = [
      ...['A78 sender_MarketParticipant.mRID', 'A78 sender_MarketParticipant.marketRole.type'],
      ...['A53 receiver_MarketParticipant.mRID', 'A53 receiver_MarketParticipant.marketRole.type'],
      ...['A78 subject_MarketParticipant.mRID', 'A77 subject_MarketParticipant.marketRole.type'],
      ...bids.flatMap((bid) => [
        // A conditionally linked bid has a status of its own.
        ...(/<value>(A06|A11)</.test(bid.split('<Period>')[0]) ? [] : [`A77 ${idOf(bid)} status`]),
        ...[...bid.matchAll(UNUSED)].map(([, element]) => `A77 ${idOf(bid)} ${element}`),
        ...['price_Measure_Unit.name', 'validity_Period.timeInterval'].map(
          (element) => `A69 ${idOf(bid)} ${element}`,
        ),
      ]),
    ];
    const { causes, text } = await submit(mock, xml, { user: 'tso-no' });
    const found = causes.map((it) =>
      /^(\w+)[^:]*: (?:Series "([^"]+)": )?(\S+)/.exec(it).slice(1).filter(Boolean).join(' '),
    );
    t.strictSame([...new Set(found)].sort(), [...new Set(expected)].sort(), name);
    t.equal(await complaints(text), '');
    matches(t, (await mock.journal({ limit: 1 })).entries, [
      { dataFlow: 'GLEB-B', documentId: idOf(head), role: 'A46' },
    ]);
  }

  // Z64 and Z65 are Nordic codes, which only the official code list can tell from ENTSO-E's.
  const shifted = readFileSync(
    join(
      samples,
      names.find((name) => name.includes('PeriodShift')),
    ),
  );
  const strict = await start(t, { schemas: OFFICIAL });
  t.match(
    (await submit(strict, shifted, { user: 'tso-no' })).causes.join('\n'),
    /^A94 .*'Z65' is not a valid/m,
  );
});

t.test("the platform's own 12.3.a publication passes once a TSO sends it", async (t) => {
  const mock = await start(t);
  const published = readFileSync(
    join(CIM, 'samples-transparency', 'balancing123_a_current_balancing_state_gl_eb.xml'),
    'utf8',
  );
  const from = (eic) =>
    published.replace('10X1001A1001A450', eic).replace('>A32<', '>A04<').replace('>A33<', '>A32<');
  t.strictSame(
    (await submit(mock, from(STATNETT))).causes.map((cause) => cause.slice(0, 3)),
    ['A78'],
  );
  matches(t, await submit(mock, from(FINGRID)), { verdict: 'A01', findings: null });
});
