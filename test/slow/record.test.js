import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, request as open } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { edifactSessions } from '../channels/edifact-session.js';
import { query } from '../infs/support/ask.js';
import { MBA, SOAP_12, eic, getDataEnvelope, post, uploadEnvelope } from '../support/client.js';
import { blocksOf } from '../support/docs.js';
import { containing, lacks, matches } from '../support/match.js';
import { folder, start } from '../support/mock.js';
import { project } from '../support/project.js';
import { changed, compare, record, unlike } from '../support/recordings.js';
import { request } from '../support/request.js';
import { warmCli } from '../support/warm-cli.js';

// A second mock stands for eSett. It knows a company that the replaying mock does not.
const PASSWORD = 'Hemligt&Lösen9';
const ACME = eic('11XACME-POWER--1');
const market = {
  parties: { brp1: { code: ACME.code } },
  users: { 'acme.robot': { password: PASSWORD, parties: ['brp1'] } },
};
const rules = [
  { when: { dataFlow: 'MIM' }, times: 1, respond: { fault: 'TechnicalIssue' } },
  {
    when: { dataFlow: 'MIM' },
    times: 1,
    respond: { http: { status: 503, headers: { 'Retry-After': '5', 'Set-Cookie': 'id=crumb-of-esett' } } },
  },
];
const esett = await start(t, { scenario: { market, rules } });
const mock = await start(t);

const asking = (flow, changes, as) =>
  getDataEnvelope(
    { user: 'acme.robot', password: PASSWORD, sender: ACME, role: 'A08', ...as },
    query(flow, changes),
  );
const trade = await esett.example('BITI', { format: 'document', user: 'acme.robot' });
const uploading = (document) => uploadEnvelope('acme.robot', document, PASSWORD);
const PRICES =
  '/opendata/EXP14/Prices?start=2025-11-08T23:00:00.000Z&end=2025-11-09T01:00:00.000Z&mba=10YFI_1________U';

/** What a client cares for in each answer of one session. */
async function session({ url, infsUrl, msgsUrl }) {
  const answers = [];
  const note = ({ status, fault, content, resultCode, messageId, headers }) =>
    answers.push({ status, fault, content, resultCode, messageId, retry: headers.get('retry-after') });
  for (const body of [
    asking('IM'),
    asking('IM', { MBA: eic(MBA.FI) }),
    asking('IM', { Currency: 'SEK' }),
    asking('IM', { Currency: 'USD' }),
    asking('IM', { MBA: eic('10YNOWHERE-----X') }),
    asking('GENERIC'),
    ...Array(3).fill(asking('MIM')),
  ])
    note(await post(infsUrl, body));
  const utf16 = gzipSync(Buffer.from(`\ufeff${asking('BIT')}`, 'utf16le'));
  note(
    await post(infsUrl, utf16, {
      'content-encoding': 'gzip',
      authorization: 'Bearer bearer-of-acme',
      cookie: 'id=crumb-of-acme',
    }),
  );
  for (const document of [trade, trade, '<a/>']) note(await post(msgsUrl, uploading(document)));
  for (const path of [
    `${PRICES}&access=token-of-acme`,
    PRICES.replace('T01', 'T02'),
    PRICES.replaceAll('2025', '2030'),
    '/opendata/EXP14/Prices',
  ]) {
    const reply = await fetch(url + path);
    answers.push({ status: reply.status, content: await reply.text() });
  }
  return answers;
}

const recorder = await record(t, esett.url);
const recorded = await session(recorder);

t.test('the scenario replays a session, for a company that the mock does not know', async (t) => {
  t.strictSame(
    recorded.map(({ status, fault, resultCode }) => fault ?? resultCode ?? status),
    [
      ...[
        200,
        200,
        200,
        'BadRequest',
        'BadRequest',
        'InsufficientPrivileges',
        'TechnicalIssue',
        503,
        200,
        200,
      ],
      ...['MESSAGE_RECEIVED', 'NOT_UNIQUE_MESSAGE', 'UNRESOLVED_DATA_FLOW', 200, 200, 204, 400],
    ],
  );
  t.equal(new Set(recorded.slice(0, 3).map(({ content }) => content)).size, 3);
  const replay = await mock.sandbox(recorder.scenario);
  t.strictSame(await replay.warnings(), []);
  t.strictSame(await session(replay), recorded);
  t.equal((await post(replay.infsUrl, asking('MIM'))).content, recorded[8].content, 'the last answer stays');
  await replay.reset();
  const other = asking('IM', { Currency: 'SEK' }, { password: 'any', id: 'new' });
  t.equal((await post(replay.infsUrl, other)).content, recorded[2].content, 'in any order');
  const renamed = uploading(changed(trade, /[0-9a-f]{32}/, 'new'));
  t.equal((await post(replay.msgsUrl, renamed)).messageId, recorded[10].messageId, 'also under a new id');
  matches(t, await post(replay.infsUrl, asking('IM', { Currency: 'NOK' })), { explanation: /is a guest/ });
});

t.test('nothing secret is saved or printed', async (t) => {
  const all = JSON.stringify([recorder.files(), recorder.output]);
  for (const secret of ['Hemligt', 'Lösen9', '-of-acme', 'crumb']) lacks(t, all, secret);
  matches(t, recorder.files()['0010-infs-BIT.request.xml'], containing('>********</wsse:Password>'));
});

t.test('the mock does not differ from a recording of itself, and judges its requests alike', async (t) => {
  const result = await compare([recorder.out]);
  matches(
    t,
    { ...result, unlike: unlike(result) },
    { code: 0, stderr: '', unlike: [/HTTP 503: not compared/] },
  );
  matches(t, result.reports, {
    length: 17,
    0: /IM response.*\n.*too would have accepted/,
    3: /too would have refused it with BadRequest/,
    4: /BadRequest, which depends on more than the request/,
    5: /too would have refused it with InsufficientPrivileges/,
    10: /too would have accepted/,
    12: /too would have refused it with UNRESOLVED_DATA_FLOW/,
    16: /too would have refused it with HTTP 400/,
  });
  for (const identity of ['acme', ACME.code, MBA.FI]) lacks(t, result.stdout, identity);
});

t.test('a request that was not XML stays so, though masking and saving mend it', async (t) => {
  const own = await record(t, esett.url);
  const unescaped = changed(asking('IM'), '&#38;', '&');
  for (const body of [unescaped, Buffer.from(asking('IM'), 'latin1')])
    t.equal((await post(own.infsUrl, body)).fault, 'InvalidXml');
  await own.printed(/Not in the scenario[^]*Not in the scenario/);
  matches(t, await compare([own.out]), {
    code: 0,
    reports: Array(2).fill(/too would have refused it with InvalidXml/),
  });
});

t.test('comparing nothing is no success', async (t) => {
  matches(t, await compare([folder(t, { 'request.xml': trade })]), {
    code: 2,
    stdout: /Compared 0 messages/,
  });
});

t.test('another verdict or status is a difference', async (t) => {
  const stamp = (time) => `<wsu:Timestamp><wsu:Created>${time}</wsu:Created></wsu:Timestamp>$&`;
  const { time } = JSON.parse(recorder.files()['0001-infs-IM.exchange.json']);
  for (const [name, edits, report] of [
    [
      '0001-infs-IM',
      { 'request.xml': ['EUR', 'USD'] },
      /eSett accepted it. The mock would have refused it with BadRequest.\n.*infs-flows/,
    ],
    [
      '0004-infs-IM',
      { 'request.xml': ['USD', 'EUR'] },
      /eSett refused it with BadRequest. The mock would have accepted it.\n.*fidelity.md.\n/,
    ],
    ['0004-infs-IM', { 'request.xml': [/A25([^]*)USD/, 'A26$1EUR'] }, /To match eSett: --strict/],
    [
      '0004-infs-IM',
      { 'exchange.json': [': 500', ': 400'] },
      /HTTP status: eSett has 400. The mock has 500.\n.*infs-wcf-faults/,
    ],
    [
      '0001-infs-IM',
      { 'exchange.json': [/application\/soap\+xml/g, 'text/xml'] },
      /Content-Type: eSett has text\/xml/,
    ],
    ['0012-msgs-BITI', { 'exchange.json': [': 200', ': 409'] }, /eSett has 409.*\n.*msgs-refusal-status/],
    [
      '0011-msgs-BITI',
      { 'request.xml': ['44X-00000000004B', 'OTHER'] },
      /would have refused it with DIRECTION_UNRESOLVED/,
    ],
    [
      '0001-infs-IM',
      {
        'exchange.json': [time, '2025-11-10T09:00:00Z'],
        'request.xml': ['<wsse:UsernameToken>', stamp('2025-11-10T08:59:00Z')],
      },
      /no difference/,
    ],
    [
      '0001-infs-IM',
      { 'request.xml': ['<wsse:UsernameToken>', stamp('2025-11-10T08:59:00Z')] },
      /refused it with InvalidSecurity/,
    ],
  ]) {
    const files = Object.entries(recorder.files()).filter(([file]) => file.startsWith(name));
    const edit = (file, text) =>
      edits[file.slice(name.length + 1)] ? changed(text, ...edits[file.slice(name.length + 1)]) : text;
    const { stdout } = await compare([
      folder(t, Object.fromEntries(files.map(([file, text]) => [file, edit(file, text)]))),
    ]);
    matches(t, stdout, report);
  }
});

t.test(
  'a saved acknowledgement answers mail too, but no EDIFACT, and processed applies the upload',
  async (t) => {
    const { mock: sandbox, send } = await edifactSessions(t)(t);
    const text = '<AcknowledgementDocument><Reason><ReasonCode v="A01"/></Reason></AcknowledgementDocument>';
    for (const [processed, flows] of [
      [false, ['ACK']],
      [true, ['ACK', 'BICO']],
    ]) {
      await sandbox.use({ rules: [{ respond: { document: { text }, processed } }] });
      const before = (await sandbox.mailbox('brp1')).length;
      await send(await sandbox.example('BITI', { format: 'document' }), { type: 'application/xml' });
      const messages = (await sandbox.mailbox('brp1')).slice(before);
      t.strictSame([messages[0].content, messages.map(({ dataFlow }) => dataFlow)], [text, flows]);
    }
    t.match((await send(await sandbox.example('LPRI'))).verdict, /^CONTRL 1, APERAK 312/);
  },
);

async function listener(t, answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    requests.push({ url: incoming.url, headers: incoming.rawHeaders, body: await buffer(incoming) });
    answer(response, incoming);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { requests, url: `http://127.0.0.1:${server.address().port}` };
}

t.test('requests go unchanged to the target, and nowhere else', async (t) => {
  const elsewhere = await listener(t, (response) => response.end());
  const target = await listener(t, (response, { url }) =>
    url.endsWith('/cut')
      ? response.destroy()
      : response.writeHead(307, { Location: elsewhere.url }).end('Moved'),
  );
  const { url, files, child, ended } = await record(t, `${target.url}/base`, {
    out: recorder.out,
    env: { HTTP_PROXY: elsewhere.url },
  });
  const body = gzipSync('<Password>secret</Password>');
  const headers = { 'X-Odd': 'a', 'Content-Encoding': 'gzip', Authorization: 'Basic YTpi' };
  const reply = await request(`${url}/a%20b?t=1`, { method: 'POST', headers, body });
  matches(t, reply, { status: 307, text: 'Moved', headers: { location: elsewhere.url } });
  const sent = [
    'Host',
    new URL(target.url).host,
    ...Object.entries(headers).flat(),
    'Content-Length',
    `${body.length}`,
  ];
  t.strictSame(target.requests, [
    { url: '/base/a%20b?t=1', headers: [...sent, 'Connection', 'close'], body },
  ]);
  t.ok('0018.exchange.json' in files(), 'a second run adds to the folder');
  t.match(files()['scenario.yaml'], /Replays 17 /);

  for (const [options, status] of [
    [{ path: `${elsewhere.url}/` }, 400],
    [{ path: '/%2e%2e/other' }, 400],
    [{ headers: { host: 'page.example' } }, 403],
    [{ method: 'POST', headers: { 'content-length': 101 * 1024 * 1024 } }, 413],
    [{ path: '/cut' }, 502],
    [{ path: elsewhere.url.slice('http:'.length) }, 307],
  ])
    t.equal((await request(url, options)).status, status);
  const [tunnel, socket] = await once(
    open(url, { method: 'CONNECT', path: new URL(elsewhere.url).host }).end(),
    'connect',
  );
  socket.destroy();
  t.equal(tunnel.statusCode, 405);
  t.strictSame([target.requests.length, elsewhere.requests], [3, []]);
  child.kill('SIGTERM');
  matches(t, await ended, { code: 0, stderr: '' });
});

t.test("the target's certificate is verified, against a company's authority too", async (t) => {
  const stateDir = folder(t);
  const secure = await start(t, { tls: true, stateDir });
  const options = { method: 'POST', headers: { 'content-type': SOAP_12 }, body: await secure.example('IM') };
  const wary = await record(t, secure.url, { env: { NODE_TLS_REJECT_UNAUTHORIZED: '0' } });
  matches(t, await request(wary.infsUrl, options), { status: 502, text: /not trusted.*--ca/ });
  t.equal((await secure.journal()).entries.length, 0);
  const trusting = await record(t, secure.url, {
    args: ['--ca', secure.caFile, '--tls', '--state-dir', stateDir],
  });
  t.equal((await request(trusting.infsUrl, { ...options, ca: readFileSync(secure.caFile) })).status, 200);
});

t.test('a mistake in the flags is named', async (t) => {
  const cwd = folder(t, { 'scenario.yaml': 'rules: []' });
  for (const [args, stderr] of [
    [[], /^--target: is needed/],
    [['--target', esett.url], /^--out: is needed/],
    [['--target', 'http://esett.invalid'], /^--target: must start with https/],
    [
      ['--target', 'https://me:secret@127.0.0.1'],
      /^--target: must not hold a login. The client sends its own\n$/,
    ],
    [['--target', esett.url, '--ca', 'scenario.yaml'], /holds no certificate/],
    [['--target', esett.url, '--out', '.'], /scenario.yaml: is not from a recording/],
  ])
    matches(t, await warmCli(['record', ...args], { cwd }), { code: 1, stderr });
});

t.test(
  'docs/recordings.md works as printed',
  { skip: process.platform === 'win32' && 'needs sh' },
  async (t) => {
    const [recording, replaying, comparing] = blocksOf('recordings.md', 'sh').map((it) =>
      it.replace('npx ', ''),
    );
    const target = await mock.sandbox({ quirks: ['pt60m'] });
    const envelope = changed(await target.example('IM'), 'PT15M', 'PT1H');
    const { cwd, sh } = project(t, {
      'package.json': JSON.stringify({ scripts: { test: 'node client.mjs' } }),
      'client.mjs': `const reply = await fetch(process.env.ESETT_INFS_URL, { method: 'POST', headers: { 'content-type': '${SOAP_12}' }, body: ${JSON.stringify(envelope)} });
      console.log(await reply.text());`,
      'replay.yaml': blocksOf('recordings.md', 'yaml')[0],
    });
    const script = `${recording.trim().replace('https://ESETT-HOST', target.url)} --port 0 > log & trap 'kill $!' EXIT
    until grep -q 'ready at' log; do kill -0 $!; sleep 0.1; done
    ESETT_INFS_URL=$(sed -n 's/.*ready at //p' log)/INFS/InformationService.svc node client.mjs`;
    const { stdout: saved } = await sh(script);
    matches(t, await sh(replaying), { code: 0, stdout: /PT60M/ });
    matches(t, await sh(comparing), { code: 1, stdout: blocksOf('recordings.md', 'text')[0] });
    writeFileSync(join(cwd, 'saved.xml'), saved);
    t.match((await post((await mock.sandbox(join(cwd, 'replay.yaml'))).infsUrl, envelope)).content, /PT60M/);
  },
);
