import t from 'tap';
import { lastEntry } from '../channels/support.js';
import { askEdited } from '../infs/support/ask.js';
import { call, pollRequest } from '../neighbours/elhub-client.js';
import { documentOf, seriesOf, submit } from '../neighbours/transparency-client.js';
import { escape, upload, uploadEnvelope } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { NOW, control, folder, start } from '../support/mock.js';
import { biti, parties, reci, repeat } from '../support/reports.js';
import { warmCli } from '../support/warm-cli.js';

const oneLine = (xml) => xml.replace(/>\s+</g, '><');

/** Where `part` starts in a text of one line, and how many start tags come before it. */
function placeOf(xml, part) {
  const before = xml.slice(0, xml.indexOf(part));
  return { line: 1, column: before.length + 1, elementIndex: before.match(/<\w/g).length };
}

/** Two series, the second of which has `value` at position 7. */
const withQuantity = (value) =>
  oneLine(biti({ values: repeat(96, 5).with(6, 'HERE'), series: [{}, { OutParty: parties.brp3 }] }))
    .replace('HERE', 5)
    .replace('HERE', value);

const mock = await start(t);

t.test('an upload on one line is located by element, series, position and column', async (t) => {
  for (const [name, padding] of [
    ['small', ''],
    ['read in a worker', `<!-- ${'x'.repeat(70_000)} -->`],
  ]) {
    const xml = withQuantity('1,5').replace('<ScheduleTimeSeries>', `${padding}$&`);
    const { explanation, messageId } = await upload(mock, 'brp1', xml);
    const place = placeOf(xml, '<Qty v="1,5"');
    const entry = await lastEntry(mock);
    t.strictSame(
      entry.place,
      { in: 'document', ...place, element: 'Qty', series: 'trade-2', position: 7 },
      name,
    );
    matches(t, entry, { line: 1, lineIn: 'document', explanation });
    const words = `(At Qty in series trade-2, position 7: line 1, column ${place.column} of the document.)`;
    matches(t, explanation, containing(words));
    matches(t, (await control(mock, 'GET', `/messages/inbound/${messageId}`)).body, { explanation });
  }
});

t.test('so are a rejection, a finding and XML that is not well-formed', async (t) => {
  const rejected = oneLine(reci({ values: repeat(96, -1).with(41, -1.2345678) }));
  await upload(mock, 'dso1', rejected);
  matches(t, (await lastEntry(mock)).place, { series: 'metered-1', position: 42 });

  const doubtful = oneLine(biti({ header: { ProcessType: 'Z05' } }));
  const { findings } = await upload(mock, 'brp1', doubtful);
  const place = placeOf(doubtful, '<ProcessType');
  matches(t, (await lastEntry(mock)).findings, [{ line: 1, place: { ...place, element: 'ProcessType' } }]);
  matches(t, findings, containing(`(At ProcessType: line 1, column ${place.column} of the document.)`));

  const broken = withQuantity('R&D');
  await upload(mock, 'brp1', broken);
  const column = broken.indexOf('&') + 1;
  matches(t, (await lastEntry(mock)).place, {
    column,
    series: 'trade-2',
    position: 7,
    elementIndex: undefined,
  });
});

t.test('comments, CDATA and line ends do not shift a place', async (t) => {
  const xml = biti({ header: { SenderRole: 'x' } }).replace('<DocumentType', '<!-- <a> --><?b <c>?>$&');
  const line = xml.split('\n').findIndex((it) => it.startsWith('<SenderRole')) + 1;
  for (const end of ['\n', '\r\n', '\r']) {
    await control(mock, 'POST', '/messages/inbound?user=brp1', xml.replaceAll('\n', end));
    matches(t, (await lastEntry(mock)).place, { line, column: 1, element: 'SenderRole', elementIndex: 7 });
  }
});

t.test('the other services locate their errors alike', async (t) => {
  let request;
  await askEdited(mock, (xml) => (request = oneLine(xml).replace('PT1H', 'PT2H')));
  matches(t, (await lastEntry(mock)).place, {
    in: 'request',
    ...placeOf(request, '<urn:RequestedAttributeValue v="PT2H"'),
  });

  const poll = oneLine(pollRequest()).replace('>23<', '>27<');
  await call(mock, poll);
  const column = poll.lastIndexOf('<', poll.indexOf('>27<')) + 1;
  matches(t, (await lastEntry(mock)).place, { column, element: 'EnergyIndustryClassification' });

  const all = [seriesOf('B', 'first'), seriesOf('B', 'second', { point: { 'quantity.quantity': '1,5' } })];
  const bids = oneLine(documentOf('B', { all }));
  const { causes } = await submit(mock, bids);
  matches(t, (await lastEntry(mock)).place, {
    ...placeOf(bids, '<quantity.quantity>1,5'),
    series: 'second',
    position: 1,
  });
  t.match(causes[0], /^A94 second: /, 'the acknowledgement has the error under its series');
});

t.test('a place names nothing that is inside a password', async (t) => {
  await askEdited(mock, (xml) => xml.replace('Passw0rd!', `${'<Zq>'.repeat(70)}${'</Zq>'.repeat(70)}`));
  const entry = await lastEntry(mock);
  t.match(entry.explanation, /nest deeper/);
  lacks(t, JSON.stringify(entry), 'Zq');
});

t.test("check gives the file's own line and column, however the document is wrapped", async (t) => {
  const xml = withQuantity('1,5');
  const files = {
    'bare.xml': [xml, '<Qty v="1,5"'],
    'cdata.xml': [uploadEnvelope('brp1', ` \n${xml}`), '<Qty v="1,5"'],
    'escaped.xml': [uploadEnvelope('brp1', '').replace('<![CDATA[]]>', escape(xml)), escape('<Qty v="1,5"')],
  };
  const cwd = folder(t, Object.fromEntries(Object.entries(files).map(([name, [text]]) => [name, text])));
  const { stdout } = await warmCli(['check', '--now', NOW, ...Object.keys(files)], { cwd });
  Object.values(files).forEach(([text, part], index) => {
    const lines = text.slice(0, text.indexOf(part)).split('\n');
    const words = `position 7: line ${lines.length}, column ${lines.at(-1).length + 1} of the file.)`;
    matches(t, stdout.split('\n')[index], containing(words));
  });
});
