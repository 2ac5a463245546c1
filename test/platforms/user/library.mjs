import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { startMock } from 'esett-mock';
import nodemailer from 'nodemailer';
import rhea from 'rhea';
import ssh2 from 'ssh2';
import { PASSWORD, post, textAt, until, uploadExample } from './support.mjs';

const NOW = '2025-11-10T09:00:00Z';
const STATE = resolve('tillstånd 100% #1');

async function start(t, options) {
  const mock = await startMock({ now: NOW, stateDir: STATE, ...options });
  t.after(() => mock.close());
  return mock;
}

const lastEntry = async (mock) => (await mock.journal({ limit: 1 })).entries[0];

function mail({ smtpUrl, caFile }, content, contentType) {
  const { hostname: host, port } = new URL(smtpUrl);
  const transport = nodemailer.createTransport({
    host,
    port,
    requireTLS: true,
    tls: { ca: readFileSync(caFile) },
  });
  const attachments = [{ filename: 'document', contentType, content }];
  return transport.sendMail({ from: 'party@example.com', to: 'esett@example.com', attachments });
}

test('every example is taken', async (t) => {
  const mock = await start(t, { strict: true, smtpPort: 0 });
  const authorization = `Basic ${btoa(`tso-fi:${PASSWORD}`)}`;
  const senders = {
    infs: async (flow) => post(mock.infsUrl, await mock.example(flow)),
    async msgs(flow) {
      const example = await mock.example(flow);
      return example.startsWith('<')
        ? post(mock.msgsUrl, example)
        : mail(mock, example, 'application/EDIFACT');
    },
    opendata: async (flow) => textAt((await mock.example(flow)).trim()),
    transparency: async (flow) =>
      post(`${mock.url}/transparency/submit`, await mock.example(flow, { user: 'tso-fi' }), {
        'content-type': 'application/xml',
        authorization,
      }),
    elhub: async (flow) =>
      post(`${mock.url}/elhub/PollMeteringValues`, await mock.example(flow), { 'content-type': 'text/xml' }),
  };
  const listing = execFileSync(process.execPath, ['node_modules/esett-mock/dist/bin.js', 'example']);
  const flows = String(listing)
    .trim()
    .split('\n')
    .map((line) => line.split(/\s+/));
  assert.deepEqual([...new Set(flows.map(([service]) => service))], Object.keys(senders));
  for (const [service, flow] of flows) {
    await senders[service](flow);
    const { dataFlow, failed, acknowledgement = 'accepted', explanation } = await lastEntry(mock);
    assert.deepEqual(
      [dataFlow, failed, acknowledgement],
      [flow, false, 'accepted'],
      `${flow}: ${explanation}`,
    );
  }
});

test('a wrong upload is refused by its schema, and a large one is read by a worker', async (t) => {
  const mock = await start(t);
  for (const padding of ['', `<!--${' '.repeat(2_000_000)}-->`]) {
    const upload = (await mock.example('BITI')).replace('<DocumentType', `${padding}$&`);
    assert.match((await post(mock.msgsUrl, upload)).text, /MESSAGE_RECEIVED/);
    const { explanation } = await post(mock.msgsUrl, upload.replace(/<DocumentType [^>]*>/, ''));
    assert.match(explanation, /DocumentType is missing/);
  }
});

test('the WSDLs and the console are served', async (t) => {
  const { url, infsUrl, msgsUrl } = await start(t);
  for (const [address, pattern] of [
    [`${infsUrl}?singleWsdl`, /<xs:element/],
    [`${msgsUrl}?singleWsdl`, /<xs:element/],
    [`${url}/`, /<script/],
    [`${url}/console/app.js`, /licences\.txt/],
  ])
    assert.match(await textAt(address), pattern);
});

test('SFTP, mail and AMQP each take a document', async (t) => {
  const mock = await start(t, { sftpPort: 0, smtpPort: 0, amqpPort: 0 });
  const loginAt = (url) => ({
    host: '127.0.0.1',
    port: Number(new URL(url).port),
    username: 'brp1',
    password: PASSWORD,
  });
  const senders = {
    async sftp(content) {
      const client = new ssh2.Client().on('error', () => {});
      await once(client.connect({ ...loginAt(mock.sftpUrl), readyTimeout: 0 }), 'ready');
      const sftp = await promisify(client.sftp).call(client);
      await promisify(sftp.writeFile).call(sftp, 'Inbound/trade.xml', content);
      client.end();
    },
    mail: (content) => mail(mock, content, 'application/xml'),
    async amqp(content) {
      const connection = rhea
        .create_container()
        .on('disconnected', () => {})
        .connect({ ...loginAt(mock.amqpUrl), reconnect: false });
      const sender = connection.open_sender('edx.endpoint.outbox');
      await once(sender, 'sendable');
      const properties = { receiverCode: '44V000000000028C', businessType: 'NBS', baMessageID: 'mine-1' };
      sender.send({ body: rhea.message.data_section(content), application_properties: properties });
      await once(sender, 'accepted');
      connection.close();
    },
  };
  const taken = [];
  for (const send of Object.values(senders)) {
    await send(Buffer.from(await mock.example('BITI', { format: 'document' })));
    const { channel, acknowledgement } = await lastEntry(mock);
    taken.push(`${channel} ${acknowledgement}`);
  }
  assert.deepEqual(taken, ['sftp accepted', 'mail accepted', 'amqp accepted']);
});

test('TLS works with the CA in the state folder', async (t) => {
  const { infsUrl, caFile } = await start(t, { tls: true });
  assert.equal(caFile, resolve(STATE, 'ca.pem'));
  const [response] = await once(
    get(`${infsUrl}?wsdl`, { ca: readFileSync(caFile), agent: false }),
    'response',
  );
  assert.equal(response.resume().statusCode, 200);
});

test('a database is kept, locked while in use, and let go', async (t) => {
  const db = resolve('mätvärden 100% #1.db');
  const first = await start(t, { db });
  await uploadExample(first.url);
  const { messageId } = await lastEntry(first);
  await assert.rejects(startMock({ db }), /it is locked/);
  await first.close();
  const second = await start(t, { db });
  assert.equal((await second.mailbox('brp1', { inReplyTo: messageId })).length, 1);
  await second.close();
  rmSync(db);
});

test("the user's schemas import each other", async (t) => {
  const schemas = resolve('Mina scheman 100% #1 ö');
  const namespace = /<ScheduleDocument [^>]*xmlns="([^"]+)"/.exec(await (await start(t)).example('BITI'))[1];
  const schema = (target, content) =>
    `\uFEFF<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:types" targetNamespace="${target}">\r\n${content}\r\n</xs:schema>`;
  mkdirSync(resolve(schemas, 'delade typer'), { recursive: true });
  writeFileSync(
    resolve(schemas, 'ess.xsd'),
    schema(
      namespace,
      '<xs:import namespace="urn:types" schemaLocation="delade typer/å.xsd"/><xs:element name="ScheduleDocument" type="t:Document"/>',
    ),
  );
  writeFileSync(
    resolve(schemas, 'delade typer', 'å.xsd'),
    schema(
      'urn:types',
      '<xs:complexType name="Document"><xs:sequence><xs:element name="Imported"/></xs:sequence></xs:complexType>',
    ),
  );
  assert.match(
    (await uploadExample((await start(t, { schemas })).url)).explanation,
    /write Imported in its place/,
  );
});

test('a scenario file with CRLF is watched, also through a rename', async (t) => {
  const file = resolve('mitt scenario ö.yaml');
  const failing = (fault) => `\uFEFFrules:\r\n  - respond:\r\n      fault: ${fault}\r\n`;
  writeFileSync(file, failing('TechnicalIssue'));
  const mock = await start(t, { scenario: file, watch: true, log: () => {} });
  const ask = async () => (await post(mock.infsUrl, await mock.example('IM'))).text;
  assert.match(await ask(), /TechnicalIssue/);
  writeFileSync(`${file}.new`, failing('NoDataFound'));
  renameSync(`${file}.new`, file);
  await until(async () => (await ask()).includes('NoDataFound'));
});

test('many sandboxes come and go', async (t) => {
  // better-sqlite3 12 aborts on Node 24 when its statements are collected.
  const mock = await start(t);
  for (let count = 0; count < 40; count++) {
    const sandbox = await mock.sandbox();
    assert.match((await uploadExample(sandbox.url)).text, /MESSAGE_RECEIVED/);
    await sandbox.close();
  }
});
