import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { startMock } from 'esett-mock';
import t from 'tap';
import { get, rowsOf } from '../opendata/client.js';
import { example, exampleDocument, getData, post, upload, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { ROOT } from '../support/mock.js';
import { eventually } from '../support/party-server.js';
import { column, imbalance, read } from '../support/readings.js';
import { seriesOf } from '../support/series.js';
import { send } from '../support/wire.js';
import { warmCli } from '../support/warm-cli.js';

const fetchExample = async (mock, flow) => post(mock.infsUrl, await example(mock, flow));
const uploadExample = async (mock, flow = 'BITI') => post(mock.msgsUrl, await example(mock, flow));
const acknowledged = async (mock) => upload(mock, 'brp1', await exampleDocument(mock, 'BITI'));

const everyRequest = (fault) => async (t, mock) => {
  for (const flow of ['IM', 'ARE', 'GENERIC', 'ACR', 'IM'])
    matches(t, await fetchExample(mock, flow), { status: 500, fault });
  t.equal((await uploadExample(mock)).resultCode, 'MESSAGE_RECEIVED');
};

const everyUpload = (expected) => async (t, mock) => {
  for (const flow of ['BITI', 'RECI', 'PRUI']) matches(t, await uploadExample(mock, flow), expected);
  t.strictSame(await mock.mailbox('brp2'), [], 'no trade was stored');
  t.equal((await fetchExample(mock, 'IM')).status, 200);
};

const quartersYesterday = (count) => async (t, mock) =>
  t.equal(seriesOf((await fetchExample(mock, 'IM')).document)[0].points.length, count);
const refusals = [
  'DIRECTION_UNRESOLVED',
  'NOT_VALID_DATA_FLOW',
  'UNRESOLVED_DATA_FLOW',
  'NOT_UNIQUE_MESSAGE',
  'USER_IS_NOT_SENDER',
];

const PROOFS = {
  async 'data-packages'(t, mock) {
    await mock.use(['data-packages', { clock: { now: '2025-11-10T11:59:00Z', frozen: true } }]);
    await mock.clock.advance('1m');
    const flowsTo = async (party) => [...new Set((await mock.mailbox(party)).map((it) => it.dataFlow))];
    t.strictSame(await Promise.all(['brp1', 'bsp1', 'dso1'].map(flowsTo)), [
      ['IM', 'REC', 'REP'],
      ['ACR', 'CRE'],
      ['MGX', 'MIM'],
    ]);
  },
  async 'open-data-rate-limit'(t, mock) {
    t.equal((await fetchExample(mock, 'IM')).status, 200);
    for (const expected of [
      [429, '1'],
      [429, '1'],
      [200, null],
    ]) {
      const { status, headers } = await get(mock, '/EXP06/Banks');
      t.strictSame([status, headers.get('retry-after')], expected);
    }
  },
  async 'prices-not-published'(t, mock) {
    for (const [area, missing] of [
      ['SE3', null],
      ['DK2', 0],
    ]) {
      const rows = await rowsOf(mock, '/EXP14/Prices', area, '2025-11-09T10:45Z/2025-11-09T11:15Z');
      t.ok(rows[0].imblSalesPrice > 0);
      matches(t, rows[1], {
        imblSalesPrice: missing,
        imblPurchasePrice: missing,
        upRegPrice: missing,
        downRegPrice: missing,
      });
    }
  },
  'invalid-xml': everyRequest('InvalidXml'),
  'invalid-credentials': everyRequest('UnknownUserOrInvalidCredentials'),
  'insufficient-privileges': everyRequest('InsufficientPrivileges'),
  'no-data-found': everyRequest('NoDataFound'),
  'bad-request': everyRequest('BadRequest'),
  'technical-issue': everyRequest('TechnicalIssue'),
  ...Object.fromEntries(
    refusals.map((resultCode) => [
      resultCode.toLowerCase().replaceAll('_', '-'),
      everyUpload({ status: 200, resultCode, acknowledgementId: /\w/ }),
    ]),
  ),
  'upload-failed-authentication': everyUpload({ status: 500, fault: 'FailedAuthentication' }),
  'upload-technical-issue': everyUpload({ status: 500, fault: 'TechnicalIssue' }),
  'spring-clock-change': quartersYesterday(92),
  'autumn-clock-change': quartersYesterday(100),

  async 'message-received'(t, mock) {
    matches(t, await acknowledged(mock), { resultCode: 'MESSAGE_RECEIVED', reasons: ['A01'] });
    matches(t, await upload(mock, 'brp1', '<Nonsense/>'), {
      resultCode: 'MESSAGE_RECEIVED',
      reasons: ['A02', 'A94'],
    });
  },
  async 'separate-upload-login'(t, mock) {
    matches(t, await acknowledged(mock), { fault: 'FailedAuthentication', explanation: /"brp1-ws"/ });
    t.strictSame(
      (
        await upload(mock, 'brp1-ws', await exampleDocument(mock, 'BITI'), {
          password: 'Upl0ad!pw',
          party: 'brp1',
        })
      ).reasons,
      ['A01'],
    );
    t.equal((await uploadExample(mock, 'RECI')).resultCode, 'MESSAGE_RECEIVED');
    const request = await example(mock, 'IM');
    t.equal((await post(mock.infsUrl, request)).status, 200);
    t.equal(
      (await post(mock.infsUrl, request.replace('>brp1<', '>brp1-ws<').replace('Passw0rd!', 'Upl0ad!pw')))
        .fault,
      'UnknownUserOrInvalidCredentials',
    );
  },
  async 'bsp-go-live'(t, mock) {
    const ask = (party, TimeInterval) =>
      getData(mock, party, { DataFlow: 'ACR', BusinessType: 'A10', TimeResolution: 'PT1H', TimeInterval });
    for (const party of ['brp1', 'bsp1'])
      t.match((await ask(party, '2022-10-04T22:00Z/2022-10-11T22:00Z')).reason, /\[INVALID_TIME_INTERVAL\]/);
    t.equal((await ask('brp1', '2022-10-04T22:00Z/2022-10-09T22:00Z')).status, 200);
    t.equal((await ask('bsp1', '2022-10-09T22:00Z/2022-10-11T22:00Z')).status, 200);
  },
  async 'rate-limit'(t, mock) {
    // 500 hours of one price.
    const ask = () =>
      getData(mock, 'brp1', {
        DataFlow: 'REP',
        BusinessType: 'A06',
        Currency: 'EUR',
        TimeResolution: 'PT1H',
        TimeInterval: '2025-01-01T00:00Z/2025-01-21T20:00Z',
      });
    t.strictSame(
      [(await ask()).fault, (await ask()).fault, (await ask()).fault],
      [undefined, undefined, 'BadRequest'],
    );
    await mock.clock.advance('1m');
    t.equal((await ask()).status, 200);
  },
  async 'request-limit'(t, mock) {
    const ask = (end) =>
      getData(mock, 'brp1', {
        DataFlow: 'REP',
        BusinessType: 'A06',
        Currency: 'EUR',
        TimeResolution: 'PT1H',
        TimeInterval: `2025-01-01T00:00Z/${end}`,
      });
    t.strictSame(
      [(await ask('2025-01-05T04:00Z')).fault, (await ask('2025-01-05T05:00Z')).fault],
      [undefined, 'BadRequest'],
    );
  },
  async 'firewall-timeout'(t, mock) {
    const connections = [
      await send(mock.infsUrl, await example(mock, 'IM')),
      await send(mock.msgsUrl, await example(mock, 'BITI')),
    ];
    await eventually(async () => (await mock.journal({ outcome: 'connection hang' })).entries.length === 2);
    t.strictSame(
      connections.map(({ socket }) => socket.destroyed),
      [false, false],
    );
    await mock.close();
    for (const { closed } of connections) t.equal((await closed).text, '');
  },
  async 'outage-then-recovery'(t, mock) {
    t.equal((await (await send(mock.infsUrl, await example(mock, 'IM'))).closed).error, 'ECONNRESET');
    matches(
      t,
      [await fetchExample(mock, 'IM'), await fetchExample(mock, 'IM'), await fetchExample(mock, 'IM')],
      [{ status: 503 }, { fault: 'TechnicalIssue' }, { status: 200, findings: null }],
    );
  },
  async 'lost-upload-response'(t, mock) {
    const envelope = uploadEnvelope('brp1', await exampleDocument(mock, 'BITI'));
    t.equal((await (await send(mock.msgsUrl, envelope)).closed).error, 'ECONNRESET');
    t.equal((await post(mock.msgsUrl, envelope)).resultCode, 'NOT_UNIQUE_MESSAGE');
    t.match((await mock.mailbox('brp1'))[0].content, /ReasonCode v="A01"/);
  },
  async 'negative-acknowledgement'(t, mock) {
    matches(t, await acknowledged(mock), { resultCode: 'MESSAGE_RECEIVED', reasons: ['A02', '999'] });
  },
  async 'late-acknowledgement'(t, mock) {
    const { messageId, acknowledgement } = await acknowledged(mock);
    t.equal(acknowledgement, undefined);
    await mock.clock.advance('15m');
    t.equal((await mock.mailbox('brp1', { inReplyTo: messageId })).length, 1);
  },
  async 'code-switch'(t, mock) {
    const codes = async () => [
      (await fetchExample(mock, 'BIT')).document.ProcessType.v,
      seriesOf((await fetchExample(mock, 'MPR')).document).map((it) => it.AssetType),
    ];
    t.strictSame(await codes(), ['Z05', ['B16', 'Z04', 'Z06']]);
    await mock.clock.advance('1m');
    t.strictSame(await codes(), ['A59', ['B16', 'B37', 'B31']]);
  },
  async 'late-correction'(t, mock) {
    const fetchDay = async () => [
      (await imbalance(mock, 'brp1', { TimeResolution: 'P1D' }))[0],
      (await mock.verify()).passed,
    ];
    const [first, passed] = await fetchDay();
    t.equal(passed, false);
    await mock.clock.set('2025-11-24');
    t.strictSame(await fetchDay(), [first - 96 * 2_500_000, true]);
  },

  async 'negative-prices'(t, mock) {
    const TimeInterval = '2025-06-13T22:00Z/2025-06-16T22:00Z';
    const all = await read(mock, 'brp1', 'REP', {
      TimeInterval,
      BusinessType: ['A62', 'Z74', 'Z75'],
      Currency: 'EUR',
    });
    t.equal(all.length, 36);
    t.ok(all.every((series) => column(series, 'Price').every((price) => price < 0)));
  },
  async 'real-life'(t, mock) {
    await mock.clock.set({ now: '2025-11-10T09:00:00Z', frozen: true });
    const imbalance = () => read(mock, 'brp1', 'IM', { Currency: 'EUR', TimeResolution: 'P1D' });
    t.strictSame(await imbalance(), []);
    await mock.clock.advance('P1D');
    const first = await imbalance();
    await mock.clock.advance('P5D');
    t.ok(first.length > 0);
    t.strictNotSame(await imbalance(), first);
  },
  async 'awkward-documents'(t, mock) {
    const awkward = await fetchExample(mock, 'REP');
    t.match(awkward.text, /^<soapenv:[^]*&lt;\?xml version="1.0" encoding="utf-16"/);
    const plain = await fetchExample(await mock.sandbox(), 'REP');
    t.strictSame(...[awkward, plain].map(({ document }) => seriesOf(document).map(({ points }) => points)));
  },
};

for (const [scenario, prove] of Object.entries(PROOFS)) {
  t.test(scenario, async (t) => {
    const mock = await startMock({ scenario });
    t.teardown(() => mock.close());
    await prove(t, mock);
  });
}

t.test('every scenario that ships has a proof, and is listed with its description', async (t) => {
  const names = readdirSync(join(ROOT, 'scenarios'))
    .map((name) => name.replace('.yaml', ''))
    .sort();
  t.strictSame(names, Object.keys(PROOFS).sort());
  const { stdout } = await warmCli(['scenarios']);
  t.strictSame(
    stdout
      .trim()
      .split('\n')
      .map((line) => /^(\S+) +\S.{20}/.exec(line)?.[1]),
    names,
  );
});
