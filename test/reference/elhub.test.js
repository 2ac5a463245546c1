import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { RE1, acknowledge, call, drain, poll, pollRequest } from '../neighbours/elhub-client.js';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { REFERENCE, run, start } from '../support/mock.js';

const EMIF = join(REFERENCE, 'elhub', 'emif-2.3');
const SCHEMA = join(EMIF, 'wsdl', 'xsd', 'PollMeteringValues.xsd');

const [SCRIPT] = blocksOf('neighbours.md', 'python');
const wsdlOf = (mock) => `${mock.url}/elhub/PollMeteringValues?wsdl`;
const zeep = (mock, script = SCRIPT) => run('/usr/bin/python3', ['-c', script, wsdlOf(mock)]);

/** What xmllint has against the content of a Body, or of a fault's detail. */
async function complaints(xml) {
  const input = (/<detail>([^]*)<\/detail>/.exec(xml) ?? /:Body>([^]*)<\/\w+:Body>/.exec(xml))?.[1] ?? xml;
  const { code, stderr } = await run('xmllint', ['--noout', '--schema', SCHEMA, '-'], { input });
  return code === 0 ? '' : stderr || `exit ${code}`;
}

t.test("every example and every answer fits Elhub's schemas", async (t) => {
  const mock = await start(t, { schemas: EMIF, strict: true });
  for (const flow of ['PollForData', 'AcknowledgePoll']) {
    for (const format of ['document', 'envelope'])
      t.equal(await complaints(await mock.example(flow, { format })), '', flow);
  }
  const polls = await drain(mock);
  t.equal(polls.length, 9);
  for (const { text } of [...polls, await poll(mock)]) t.equal(await complaints(text), '');

  await mock.use({ rules: [{ times: 1, respond: { fault: 'ElhubSOAPFault', message: '<'.repeat(999) } }] });
  const faults = [
    await poll(mock),
    await call(mock, '<a>'),
    await poll(mock, { sender: '1' }),
    await poll(mock, { type: 'E66' }),
    await call(mock, ' '.repeat(70_000)),
    await acknowledge(mock, '123e4567-e89b-12d3-a456-426655440000'),
  ];
  t.strictSame(
    faults.map(({ fault }) => fault.CodeGroup),
    ['System', 'XSD', 'Security', 'Other', 'Size', 'UUID'],
  );
  for (const { text } of faults) t.equal(await complaints(text), '');
});

t.test('--schemas puts the official code lists in force', async (t) => {
  const request = pollRequest().replace('>POLL<', '>BRS-NO-999<');
  matches(t, await call(await start(t), request), { status: 200, findings: /BRS-NO-999/ });
  matches(t, await call(await start(t, { schemas: EMIF }), request), { fault: { CodeGroup: 'XSD' } });
});

t.test("Elhub's sample acknowledgement is read, and refused for being negative", async (t) => {
  const sample = readFileSync(join(REFERENCE, 'elhub', 'samples', 'Acknowledgement.xml'), 'utf8')
    .replace(/<\?xml.*/, '')
    .replaceAll('9876543210123', RE1);
  const request = pollRequest()
    .replaceAll('PollForDataRequest', 'AcknowledgePollRequest')
    .replace(/<d:PollForData [^]*PollForData>/, sample);
  matches(t, await call(await start(t), request), {
    fault: { CodeGroup: 'Other', FaultText: /StatusType is 41/ },
  });
});

t.test("zeep, with Elhub's own WSDL and the script in the docs, drains the queue", async (t) => {
  const mock = await start(t, { schemas: EMIF, strict: true });
  t.match(await (await fetch(wsdlOf(mock))).text(), /AsymmetricBinding/, "it is Elhub's, with its policy");
  const { code, stdout, stderr } = await zeep(mock);
  t.equal(code, 0, 'it ends well', { stderr });
  const lines = stdout.trim().split('\n');
  matches(
    t,
    [lines.length, lines[0], lines.at(-1)],
    [3 * 102, /^2017-05-01 -?\d+\.\d\d NOK$/, /^2025-10-01 /],
  );
  const { entries } = await mock.journal();
  t.strictSame(
    [entries.length, entries.filter(({ failed, findings }) => failed || findings.length > 0)],
    [2 * 9 + 1, []],
  );
  matches(t, await zeep(mock, SCRIPT.replaceAll(RE1, '7080000000012')), {
    code: 1,
    stderr: /zeep.exceptions.Fault: The sender/,
  });
});
