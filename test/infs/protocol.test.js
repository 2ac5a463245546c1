import t from 'tap';
import { GET_DATA, SOAP_12, post, requestOf, security } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, PASSWORD, start } from '../support/mock.js';
import { ask, askEdited, outcomeOf, query } from './support/ask.js';

const mock = await start(t, {
  market: { extends: 'default', users: { digits: { password: '001', parties: ['brp1'] } } },
});

const replace = (pattern, text) => (envelope) => envelope.replace(pattern, text);
const addHeader = (header) => replace('</soap:Header>', `${header}</soap:Header>`);
const secured = (extra) => replace(/<wsse:Security[^]*<\/wsse:Security>/, security('brp1', PASSWORD, extra));
const timestamp = (expires) =>
  secured(
    `<wsu:Timestamp><wsu:Created>${new Date(expires - 300_000).toISOString()}</wsu:Created><wsu:Expires>${new Date(expires).toISOString()}</wsu:Expires></wsu:Timestamp>`,
  );
const withType = (type) => [(envelope) => envelope, { 'content-type': type }];
const SOAP_11 = replace(
  'http://www.w3.org/2003/05/soap-envelope',
  'http://schemas.xmlsoap.org/soap/envelope/',
);

t.test('what a client may send', async (t) => {
  for (const [name, edit, headers] of [
    ['the action in the content type too', ...withType(`${SOAP_12}; action="${GET_DATA}"`)],
    ['a content type in capitals, with no charset', ...withType('Application/SOAP+XML')],
    ['other prefixes', replace(/(?<=<\/?|xmlns:)(soap|inf|urn|wsa|wsse)(?=[:=])/g, 'x$1')],
    ['a default namespace', (it) => it.replace(/(<\/?)urn:/g, '$1').replace('xmlns:urn', 'xmlns')],
    ['a declaration and a byte-order mark', replace(/^/, '\uFEFF<?xml version="1.0" encoding="utf-8"?>\r\n')],
    ['no DtdVersion', replace(' DtdVersion="?" DtdRelease="?"', '')],
    ['any wsa:To', replace('INFS_URI.svc', 'anything')],
    [
      'mustUnderstand on the known headers',
      replace(/<(wsa:Action|wsa:To|wsse:Security)/g, '$& soap:mustUnderstand="1"'),
    ],
    [
      'an unknown header that is optional',
      addHeader('<x:Trace xmlns:x="urn:x" soap:mustUnderstand="false"/>'),
    ],
    ['a Timestamp in real time', timestamp(Date.now() + 300_000)],
    [
      'a Nonce and Created',
      replace('</wsse:UsernameToken>', `<wsse:Nonce>AAAA</wsse:Nonce><wsu:Created>${NOW}</wsu:Created>$&`),
    ],
    ['a Password with no Type', replace(/ Type="[^"]*"/, '')],
  ]) {
    const answer = await askEdited(mock, edit, headers);
    t.strictSame([outcomeOf(answer), answer.explanation], ['OK', null], name);
  }
  const envelope = await requestOf(mock, 'brp1', query('MIM'));
  for (const change of ['toLowerCase', 'toUpperCase'])
    t.equal(
      (await post(mock.url + '/INFS/InformationService.svc'[change](), envelope)).status,
      200,
      `the path, ${change}`,
    );
});

t.test('what is refused, and what the explanation says to change', async (t) => {
  for (const [outcome, advice, edit, headers] of [
    ['HTTP 415', /use application\/soap\+xml/, ...withType('text/xml; charset=utf-8')],
    ['HTTP 415', /use application\/soap\+xml/, ...withType('application/json')],
    ['HTTP 400', /use the namespace http:\/\/www.w3.org\/2003\/05\/soap-envelope/, SOAP_11],
    ['InvalidXml', /[Ll]ine \d+/, replace('</inf:request>', '')],
    ['InvalidXml', /[Ll]ine \d+/, replace('v="A25"', 'v=“A25”')],
    ['InvalidXml', /[Ll]ine \d+/, replace('test-1', 'this & that')],
    ['InvalidXml', /./, () => ''],
    ['InvalidXml', /DOCTYPE/, replace(/^/, '<!DOCTYPE soap:Envelope>')],
    [
      'InvalidXml',
      /Expected GetData in the namespace \S+service-1.0/,
      replace('service-1.0"', 'service-0.1"'),
    ],
    ['InvalidXml', /Expected request in the namespace/, replace(/inf:request/g, 'request')],
    ['InvalidXml', /in the namespace urn:entsoe.eu:wgedi:components/, replace('wgedi:components', 'wgedi')],
    [
      'InvalidXml',
      /Expected RequestedAttribute in the namespace/,
      replace('urn:RequestedAttribute ', 'RequestedAttribute '),
    ],
    ['InvalidXml', /must be a SOAP Envelope/, () => '<GetData/>'],
    ['MessageAddressingHeaderRequired', GET_DATA, replace(/<wsa:Action>.*/, '')],
    ['ActionNotSupported', `Use ${GET_DATA}`, replace('/GetData<', '/GetPrices<')],
    ['InvalidAddressingHeader', /wsa:To is there twice/, replace(/<wsa:To>.*/, '$&$&')],
    ['ActionMismatch', `Use ${GET_DATA} in both`, ...withType(`${SOAP_12}; action="GetData"`)],
    ['DestinationUnreachable', /Add the header <To/, replace(/<wsa:To>.*/, '')],
    ['DestinationUnreachable', /Add the header <To/, replace('INFS_URI.svc', ' ')],
    ['MustUnderstand', /Trace.*Remove/, addHeader('<x:Trace xmlns:x="urn:x" soap:mustUnderstand="true"/>')],
    ['InvalidSecurity', /Add a Security header/, replace(/<wsse:Security[^]*<\/wsse:Security>/, '')],
    ['InvalidSecurity', /needs a UsernameToken/, replace(/<wsse:Password.*/, '')],
    ['InvalidSecurity', /as plain text/, replace('#PasswordText', '#PasswordDigest')],
    ['InvalidSecurity', /from the real time/, timestamp(Date.parse(NOW) + 300_000)],
    ['UnknownUserOrInvalidCredentials', /no user "nobody".*--market/, replace('>brp1<', '>nobody<')],
    ['UnknownUserOrInvalidCredentials', /password of "brp1" is wrong/, replace(PASSWORD, 'passw0rd!')],
    ['UnknownUserOrInvalidCredentials', /Remove the white space/, replace(PASSWORD, ` ${PASSWORD}\n`)],
  ]) {
    const answer = await askEdited(mock, edit, headers);
    const status = outcome.startsWith('HTTP') ? Number(outcome.slice(5)) : 500;
    matches(
      t,
      { outcome: outcomeOf(answer), status: answer.status, explanation: answer.explanation },
      { outcome, status, explanation: containing(advice) },
      `${outcome}: ${advice}`,
    );
  }
});

t.test('a password is text', async (t) => {
  t.equal(outcomeOf(await ask(mock, 'brp1', 'MIM', {}, { user: 'digits', password: '001' })), 'OK');
  t.equal(
    (await ask(mock, 'brp1', 'MIM', {}, { user: 'digits', password: '1' })).fault,
    'UnknownUserOrInvalidCredentials',
  );
});

t.test("the reply's envelope", async (t) => {
  const before = Date.now();
  const { Header, headers, text } = await askEdited(
    mock,
    addHeader('<wsa:MessageID>urn:uuid:1&amp;2</wsa:MessageID>'),
  );
  const [created, expires] = ['Created', 'Expires'].map((name) =>
    Date.parse(Header.Security.Timestamp[name]),
  );
  t.equal(headers.get('content-type'), SOAP_12);
  t.strictSame(Header.Action, { '#text': `${GET_DATA}Response`, mustUnderstand: '1' });
  t.equal(Header.RelatesTo, 'urn:uuid:1&2');
  t.ok(before <= created && created <= Date.now(), 'the Timestamp has the real time');
  t.equal(expires - created, 300_000);
  t.match(
    text,
    /<GetDataResponse xmlns="http:\/\/www.basse.eu\/information-service-1.0">\s*<GetDataResult>\s*<Content><!\[CDATA\[<\?xml version="1.0" encoding="utf-8"\?>/,
  );
  t.notOk((await ask(mock, 'brp1', 'MIM')).Header.RelatesTo, 'no MessageID, no RelatesTo');

  const refused = await askEdited(mock, (it) =>
    addHeader('<wsa:MessageID>m-2</wsa:MessageID>')(it).replace('"MIM"', '"X"'),
  );
  matches(t, refused, { fault: 'BadRequest', Header: { RelatesTo: 'm-2' } });
  t.notOk(
    (await askEdited(mock, replace(/<wsa:To>.*/, ''))).Header.Security,
    "WCF's own faults are not secured",
  );
});

t.test('the DocumentIdentification comes back as text, whatever it holds', async (t) => {
  for (const id of ['007', ']]><a b="c">&amp;', 'Järvi $& €']) {
    t.equal((await ask(mock, 'brp1', 'MIM', {}, { id })).document.DocumentIdentification.v, id);
    t.equal((await ask(mock, 're2', 'RPM', {}, { id })).document.Header.Identification, id);
  }
});

t.test('of several mistakes, the first in the order of checks is reported', async (t) => {
  const box = await mock.sandbox({
    clock: { now: NOW, frozen: true },
    limits: { valuesPerRequest: 200, valuesPerMinute: 100 },
  });
  const GOOD = '2022-10-08T22:00Z/2022-10-09T22:00Z';
  // Each is mended in turn. The four series then have 96 values.
  const mistakes = [
    ['HTTP 400', /SOAP 1.1/, SOAP_11],
    ['InvalidXml', /namespace/, replace('wgedi:components', 'wgedi')],
    ['DestinationUnreachable', /wsa:To/, replace(/<wsa:To>.*/, '')],
    ['UnknownUserOrInvalidCredentials', /password/, replace(PASSWORD, 'wrong')],
    ['InsufficientPrivileges', /SenderIdentification/, replace('BRP1--K', 'BSP1--E')],
    ['BadRequest', /not a supported DataFlow/, replace('"MGX"', '"NONE"')],
    ['InsufficientPrivileges', /not open to the role/, replace('"ACR"', '"MGX"')],
    ['BadRequest', /BusinessType/, replace('"A10"', '"A99"')],
    ['BadRequest', /INVALID_TIME_INTERVAL/, replace('/2022-10-09', '/2022-10-19')],
    ['BadRequest', /too long/, replace('"2022-10-07', '"2022-10-01')],
    ['BadRequest', /a minute/, replace('"2022-10-08', '"2022-10-07')],
  ];
  const valid = await requestOf(box, 'brp1', query('ACR', { TimeInterval: GOOD, ReasonCode: 'Z31' }));
  const made = (list) => list.reduceRight((envelope, [, , edit]) => edit(envelope), valid);
  t.equal((await post(box.infsUrl, made(mistakes), { 'content-type': 'text/xml' })).status, 415);
  for (const [index, [outcome, explanation]] of mistakes.entries()) {
    const answer = await post(box.infsUrl, made(mistakes.slice(index)));
    matches(t, [outcomeOf(answer), answer.explanation], [outcome, explanation], `${outcome}: ${explanation}`);
  }
  t.equal(outcomeOf(await post(box.infsUrl, valid)), 'OK');
});
