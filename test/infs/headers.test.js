import t from 'tap';
import { post, requestOf, security, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { YESTERDAY, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';
const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/';

const mock = await start(t);
const request = await requestOf(mock, 'brp1', {
  DataFlow: 'IM',
  TimeInterval: YESTERDAY,
  TimeResolution: 'P1D',
  Currency: 'EUR',
});
const send = (...edit) => post(mock.infsUrl, request.replace(...edit));

/** The real time in so many minutes. */
const at = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();
const created = (time) => `<wsu:Created>${time}</wsu:Created>`;
const expires = (time) => `<wsu:Expires>${time}</wsu:Expires>`;
const between = (from, to) => created(at(from)) + expires(at(to));
const stamped = (content) => send('<wsse:UsernameToken>', `<wsu:Timestamp>${content}</wsu:Timestamp>$&`);

t.test('a Timestamp that WCF takes', async (t) => {
  for (const [name, content] of Object.entries({
    'a slow client with a short lifetime': between(-5, -4),
    'a fast client': between(4, 9),
    'an old one that is still valid': between(-9, 60),
    'no Expires': created(at(0)),
    'an offset': created(at(120).replace('Z', '+02:00')),
    'no zone': created(at(0).replace('Z', '')),
    'seven decimals and white space': created(`\n ${at(0).replace('Z', '1234Z')} `),
    'a distant end': created(at(0)) + expires('9999-12-31T23:59:59Z'),
  }))
    t.equal((await stamped(content)).status, 200, name);
});

t.test('a Timestamp that WCF refuses', async (t) => {
  const now = at(0);
  for (const [content, words] of [
    [between(-7, -6), /expired more than 5 minutes ago/],
    [between(6, 11), /in the future/],
    [between(120, 125), /Local time marked Z/],
    [between(-11, 60), /more than 10 minutes old/],
    [created(at(-11)), /more than 10 minutes old/],
    [between(4, 2), /later than its Created/],
    [created(now) + expires(now), /later than its Created/],
    [created('yesterday'), /Created is "yesterday"/],
    [created(now.replace('T', ' ')), /xs:dateTime/],
    [created(now) + expires('01/02/2099'), /Expires is "01\/02\/2099"/],
    [created(now) + expires('2099-02-30T00:00:00Z'), /xs:dateTime/],
    [created(now) + expires('2099-13-01T00:00:00Z'), /xs:dateTime/],
    [created(now) + expires('2099-01-01T00:00Z'), /xs:dateTime/],
    ['', /must hold Created/],
    [expires(at(5)), /must hold Created/],
    [expires(at(5)) + created(now), /must hold Created/],
    [between(0, 5) + expires(at(5)), /must hold Created/],
    [`<Created>${now}</Created>`, /must hold Created/],
    [`${created(now)}</wsu:Timestamp><wsu:Timestamp>${created(now)}`, /two Timestamps/],
  ]) {
    const { fault, explanation } = await stamped(content);
    t.equal(fault, 'InvalidSecurity', content);
    matches(t, explanation, words);
  }
});

const unknown = (addressing) => `<x:Trace xmlns:x="urn:x" soap:mustUnderstand="1" ${addressing}/>`;
const addressed = (header, addressing) => header.replace('<wsse:Security', `$& ${addressing}`);
const withFirst = (header) => send('<wsse:Security', `${header}$&`);

t.test('a header block counts only if its role is that of the service', async (t) => {
  for (const role of ['urn:gateway', `${SOAP_12}/role/none`]) {
    const addressing = `soap:role="${role}"`;
    t.equal((await withFirst(unknown(addressing))).status, 200, role);
    t.equal((await withFirst(addressed(security('gateway', 'x'), addressing))).status, 200, 'its login');
    t.equal((await withFirst(`<wsa:To ${addressing}>gateway</wsa:To>`)).status, 200, 'its wsa:To');
    const { fault, explanation } = await send('<wsse:Security', `$& ${addressing}`);
    t.equal(fault, 'InvalidSecurity');
    t.match(explanation, /another SOAP node/);
  }
  for (const role of ['', `${SOAP_12}/role/next`, `${SOAP_12}/role/ultimateReceiver`]) {
    t.equal((await withFirst(unknown(`soap:role="${role}"`))).fault, 'MustUnderstand', role);
    t.equal((await send('<wsse:Security', `$& soap:role="${role}"`)).status, 200);
  }
  for (const addressing of ['role="urn:gateway"', 'soap:actor="urn:gateway"'])
    t.equal(
      (await withFirst(unknown(addressing))).fault,
      'MustUnderstand',
      `${addressing} addresses nothing`,
    );
});

t.test('in SOAP 1.1 the attribute is actor', async (t) => {
  const upload = (header) => {
    const envelope = uploadEnvelope('brp1', biti()).replace(SOAP_12, SOAP_11);
    return post(mock.msgsUrl, envelope.replace('<soap:Header>', `$&${header}`), {
      'content-type': 'text/xml',
    });
  };
  const gateway = 'soap:actor="urn:gateway"';
  t.equal(
    (await upload(unknown(gateway) + addressed(security('gateway', 'x'), gateway))).resultCode,
    'MESSAGE_RECEIVED',
  );
  t.equal(
    (await upload(unknown('soap:actor="http://schemas.xmlsoap.org/soap/actor/next"'))).fault,
    'MustUnderstand',
  );
  t.equal((await upload(unknown('soap:role="urn:gateway"'))).fault, 'MustUnderstand');
});
