import { join } from 'node:path';
import t from 'tap';
import { askEdited } from '../infs/support/ask.js';
import { upload } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { control, folder, start } from '../support/mock.js';
import { biti, repeat } from '../support/reports.js';

const mock = await start(t);
const hour = () => biti({ interval: '2025-11-11T10:00Z/2025-11-11T11:00Z', values: repeat(4, 5) });

async function mistakeIn(t, yaml) {
  const scenario = join(folder(t, { 'mine.yaml': yaml }), 'mine.yaml');
  return start(t, { scenario }).then(
    () => 'It loaded.',
    ({ message }) => message,
  );
}

t.test('a series under another name is named, and only if it is what is missed', async (t) => {
  for (const wrong of ['ScheduleTimeseries', 'TimeSeries']) {
    const { explanation } = await upload(mock, 'brp1', hour().replaceAll('ScheduleTimeSeries', wrong));
    matches(t, explanation, containing(`Did you mean ScheduleTimeSeries? (At ${wrong}`));
  }
  const empty = hour().replace(/<ScheduleTimeSeries>[^]*<\/ScheduleTimeSeries>/, '<SubjectPatry v="x"/>');
  t.match((await upload(mock, 'brp1', empty)).explanation, /has no series\. \(At ScheduleDocument/);
});

t.test('of many elements with a wrong name, the first is blamed', async (t) => {
  const { explanation } = await upload(mock, 'brp1', hour().replace(/(?<=<\/?)Interval>/g, 'Point>'));
  t.match(explanation, /At Point in series [^,]+, position 1:/);
});

t.test('a misspelt SOAP header is named', async (t) => {
  for (const [right, wrong, fault] of [
    ['Security', 'Securty', 'InvalidSecurity'],
    ['Action', 'action', 'MessageAddressingHeaderRequired'],
    ['To', 'TO', 'DestinationUnreachable'],
    ['Header', 'Headers'],
    ['Body', 'body'],
  ]) {
    const tags = new RegExp(`(?<=</?\\w+:)${right}\\b`, 'g');
    const answer = await askEdited(mock, (xml) => xml.replace(tags, wrong));
    matches(t, answer.explanation, containing(`Did you mean ${right}? (At ${wrong}`));
    if (fault) t.equal(answer.fault, fault);
  }
  const demanded = await askEdited(mock, (xml) => {
    const [, prefix] = /<(\w+):Envelope/.exec(xml);
    return xml
      .replace(/<wsse:Security( \w+:mustUnderstand="\w+")?/, `<wsse:Security ${prefix}:mustUnderstand="1"`)
      .replaceAll('wsse:Security', 'wsse:Securty');
  });
  matches(t, demanded, { fault: 'MustUnderstand', explanation: /Securty\. Did you mean Security\?/ });
  const bare = await askEdited(mock, (xml) => xml.replace(/(?<=<\/?)\w+:Action\b/g, 'Action'));
  t.match(bare.explanation, /The Action header is in no namespace/);
});

t.test('a DataFlow that the Information Service lacks is told what it is, or what was meant', async (t) => {
  for (const [given, words] of [
    ['BITI', /is an upload to the Messaging Service\. Send it to \/MSGS\/.* use BIT \(Bilateral trades\)/],
    ['BICO', /is a message that eSett sends to a party/],
    ['EXP14', /is a request to Open Data/],
    ['Imbalance', /Did you mean IM \(Imbalance\)\?/],
    ['weather', /Use ACR \(Activated reserves\), /],
  ]) {
    const answer = await askEdited(mock, (xml) => xml.replace('"MIM"', `"${given}"`));
    matches(t, answer, { fault: 'BadRequest', explanation: words });
  }
});

t.test('so is the flow of an example', async (t) => {
  for (const [given, error] of [
    ['bilateral trade', /Did you mean BIT \(Bilateral trades\), BITI \(Bilateral trade upload\) or BTRI /],
    ['SERO', /is a message that eSett sends to a party\. Only requests and uploads have examples/],
    ['weather', /^There is no flow "weather"\. "esett-mock example" lists the flows\.$/],
  ])
    matches(t, await control(mock, 'GET', `/examples/${encodeURIComponent(given)}`), { body: { error } });
});

t.test('and a flow in the wrong part of a scenario', async (t) => {
  for (const [yaml, words] of [
    ['expect: [{ delivered: { dataFlow: BITI } }]', /is an upload .* under "when".* use ACK /],
    ['expect: [{ delivered: { dataFlow: PLSI } }]', /use CONTRL .* or APERAK /],
    ['expect: [{ when: { dataFlow: BICO } }]', /eSett sends to a party.* delivered: \{ dataFlow: BICO \}/],
    ['data: [{ dataFlow: RPMI, period: 2025-11-09, value: 1 }]', /is an upload .* use RPM /],
    [
      'rules: [{ when: { dataFlow: BIT }, respond: { resultCode: NOT_UNIQUE_MESSAGE } }]',
      /respond\.resultCode: .* the Information Service answers.* use the dataFlow BITI /,
    ],
    ['rules: [{ when: { service: msgs, dataFlow: PRP }, respond: {} }]', /never fire.* the dataFlow PRPI /],
  ]) {
    const message = await mistakeIn(t, yaml);
    matches(t, message, words);
    lacks(t, message, 'Did you mean');
  }
});

t.test('a mistake in CSV that a scenario holds names the file and the line', async (t) => {
  for (const [csv, words] of [
    ['time,value\\n2025-11-09T00:00Z,5', 'row 1, column B ("value"): has no negative number'],
    ['time,value\\n2025-11-09T00:00Z,-x', 'row 2, column B ("value"): "-x" is not a number'],
    ['time,value', 'row 1: has no rows below it'],
    [',', 'is empty'],
  ]) {
    const message = await mistakeIn(t, `data:\n  - dataFlow: REC\n    csv: "${csv}"`);
    matches(t, message, containing(`mine.yaml:3: data[0].csv: ${words}`));
  }
  const entries = ['RPM', 'REC'].map(
    (flow) => `  - { dataFlow: ${flow}, csv: "time,value\\n2025-11-09T00:00Z,5" }`,
  );
  t.match(await mistakeIn(t, ['data:', ...entries].join('\n')), /mine\.yaml:3: data\[1\]\.csv: row 1/);
});
