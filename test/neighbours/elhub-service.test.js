import { join } from 'node:path';
import t from 'tap';
import { matches } from '../support/match.js';
import { NOW, folder, start } from '../support/mock.js';
import { RE1, acknowledge, acknowledgeRequest, call, party, poll, pollRequest } from './elhub-client.js';

const UUID = '123e4567-e89b-12d3-a456-426655440000';
const AGENT = '7080000000012';
const agent = { parties: { agent: { name: 'Agent', code: AGENT, codingScheme: 'A10', roles: ['A12'] } } };

t.test('a data set is offered again until it is acknowledged', async (t) => {
  const mock = await start(t);
  const first = await poll(mock);
  await mock.use({
    data: [{ dataFlow: 'REP', filter: { BusinessType: 'A62' }, period: '2017-05-01/2018-05-01', value: 1 }],
  });
  await mock.clock.advance('P40D');
  t.ok((await poll(mock)).text === first.text, 'unchanged, whatever has happened since');

  const inner = first.documents[0].Header.Identification;
  matches(t, await acknowledge(mock, inner), {
    fault: { CodeGroup: 'UUID' },
    explanation: /not that of a document/,
  });
  matches(t, await acknowledge(mock, first.id, { status: 41 }), {
    fault: { CodeGroup: 'Other', FaultText: /39/ },
  });
  t.equal((await poll(mock)).id, first.id);

  matches(t, await acknowledge(mock, first.id), { status: 200, text: /Body>\s*<\/\w+:Body/, findings: null });
  const second = await poll(mock);
  t.equal(second.documents[0].series[0].Start, '2018-05-01T00:00:00+02:00');
  matches(t, await acknowledge(mock, first.id), { status: 200, findings: /already acknowledged/ });
  t.equal((await poll(mock)).id, second.id, 'a repeated acknowledgement takes nothing more');
  matches(t, (await mock.journal({ limit: 1 })).entries, [
    {
      service: 'elhub',
      dataFlow: 'PollForData',
      sender: 're1',
      role: 'DDQ',
      messageId: second.id,
      failed: false,
    },
  ]);
});

t.test('the queue follows sandboxes, reset and --db', async (t) => {
  const db = join(folder(t), 'mock.db');
  const mock = await start(t, { db });
  const box = await mock.sandbox();
  const { id } = await poll(mock);
  await acknowledge(mock, id);
  const second = await poll(mock);
  t.not(second.id, id);
  t.equal((await poll(box)).id, id);
  await acknowledge(box, id);
  await box.reset();
  t.equal((await poll(box)).id, id);
  await mock.close();
  t.ok((await poll(await start(t, { db, now: '2026-02-02T09:00:00Z' }))).text === second.text);
});

t.test('bad requests get ElhubSOAPFault', async (t) => {
  const mock = await start(t);
  const good = pollRequest();
  const soap12 = good.replace('schemas.xmlsoap.org/soap/envelope/', 'www.w3.org/2003/05/soap-envelope');
  for (const [body, CodeGroup, explanation, headers] of [
    ['', 'XSD', /empty/],
    [good.slice(0, -5), 'XSD', /not well-formed/],
    [`<!DOCTYPE a []>${good}`, 'XSD', /DOCTYPE/],
    [soap12, 'XSD', /SOAP 1.1/],
    [good, 'Other', /use text\/xml/, { 'content-type': 'application/soap+xml' }],
    [good.replaceAll('PollForDataRequest', 'Peek'), 'XSD', /operation is "Peek"/],
    [good.replace('meteringvalues:v2', 'meteringvalues:v1'), 'XSD', /must be in the namespace/],
    [good.replace('<d:Payload></d:Payload>', ''), 'XSD', /lacks Payload/],
    [good.replace('+01:00', ''), 'XSD', /with its zone.*At Creation: line 7,/],
    [pollRequest({ id: UUID.toUpperCase() }), 'XSD', /UUID in small letters.*At Identification: line 5,/],
    [pollRequest({ sender: AGENT }), 'Security', /not a known party.*--market/],
    [pollRequest({ header: '<x:Odd xmlns:x="urn:x" e:mustUnderstand="1"/>' }), 'Other', /mustUnderstand/],
    [good + ' '.repeat(64 * 1024), 'Size', /64 KB/],
    [acknowledgeRequest(UUID), 'UUID', /is no poll result/],
  ]) {
    const answer = await call(mock, body, headers);
    matches(t, answer, {
      status: 500,
      explanation,
      fault: { faultcode: /:Client$/, CodeGroup, ExceptionDateTime: NOW },
    });
    t.notMatch(answer.text, /mock|--market/);
  }
  const { entries } = await mock.journal();
  t.strictSame([...new Set(entries.map(({ outcome }) => outcome))], ['ElhubSOAPFault']);
});

t.test('a signature is not checked', async (t) => {
  const wsse = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
  const header = `<Security xmlns="${wsse}" e:mustUnderstand="1"><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/></Security>`;
  t.equal((await poll(await start(t), { header })).documents.length, 12);
});

t.test('a party gets its own data, and a service provider that of those it serves', async (t) => {
  const mock = await start(t, { scenario: { market: agent } });
  const { id } = await poll(mock);
  const forRe1 = [{ physical: AGENT }, { sender: AGENT, payload: party('EnergyParty', RE1) }];
  matches(t, await poll(mock, { sender: AGENT }), {
    status: 200,
    text: /xsi:nil/,
    findings: /agent is not a retailer with/,
  });
  for (const options of forRe1) matches(t, await poll(mock, options), { fault: { CodeGroup: 'Security' } });
  matches(t, await acknowledge(mock, id, { sender: AGENT }), { fault: { CodeGroup: 'UUID' } });

  await mock.use({
    market: { ...agent, users: { desk: { password: 'Passw0rd!', parties: ['agent', 're1'] } } },
  });
  for (const options of forRe1) t.equal((await poll(mock, options)).id, id);
  const role = (code) => ({
    payload: `<a:EnergyBusinessProcessRole listAgencyIdentifier="6">${code}</a:EnergyBusinessProcessRole>`,
  });
  t.strictSame([(await poll(mock, role('DDQ'))).id, (await poll(mock, role('DDM'))).id], [id, undefined]);
  t.equal((await acknowledge(mock, id, { sender: AGENT })).status, 200);
});

t.test('what is doubtful is a finding, which --strict refuses', async (t) => {
  for (const strict of [false, true]) {
    const mock = await start(t, { strict });
    matches(t, await call(mock, pollRequest({ id: UUID }), { soapaction: '"PollForData"' }), {
      status: 200,
      findings: null,
    });
    for (const [options, findings, headers] of [
      [{ id: UUID }, /Make a new UUID/],
      [{ type: 'E66' }, /DocumentType is E66/],
      [{ recipient: RE1 }, /recipient is re1/],
      [{}, /SOAPAction/, { soapaction: '"AcknowledgePoll"' }],
    ])
      matches(t, await call(mock, pollRequest(options), headers), { status: strict ? 500 : 200, findings });
  }
});

t.test('scenario rules', async (t) => {
  const fault = { fault: 'ElhubSOAPFault', message: 'Closed <today>' };
  for (const [respond, answer, isTaken] of [
    [
      fault,
      {
        explanation: /rule 1/,
        fault: { faultcode: /:Server$/, CodeGroup: 'System', FaultText: fault.message },
      },
      false,
    ],
    [{ ...fault, processed: true }, { status: 500 }, true],
    [{ http: 503 }, { status: 503 }, false],
    [{ http: 503, processed: true }, { status: 503 }, true],
  ]) {
    const when = { service: 'elhub', dataFlow: 'AcknowledgePoll', sender: 're1' };
    const mock = await start(t, { scenario: { rules: [{ when, respond }] } });
    const { id } = await poll(mock);
    matches(t, await acknowledge(mock, id), answer);
    t.equal((await poll(mock)).id !== id, isTaken, JSON.stringify(respond));
  }
});
