import t from 'tap';
import { parse, upload } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { TOMORROW, YESTERDAY, control, start } from '../support/mock.js';
import { OUTGOING_PASSWORD, eventually, partyServer } from '../support/party-server.js';
import { MWH, column, read } from '../support/readings.js';
import { biti, mgxi, parties, reci, repeat } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';
import { seriesOf } from '../support/series.js';

const HOUR = '2025-11-11T10:00Z/2025-11-11T11:00Z';
const SCHEMAS = {
  ACK: 'acknowledgement',
  BICO: 'confirmation',
  MGCO: 'exchange-confirmation',
  SERO: 'energy-account',
  MGIO: 'energy-account',
};

/** A party's messages of one flow, each checked against its schema and the guide's file name. */
async function received(t, mock, party, dataFlow) {
  return (await mock.mailbox(party, { dataFlow })).map(({ id, content, fileName }) => {
    t.equal(schemaErrors(content, ownSchema(SCHEMAS[dataFlow])), undefined);
    t.match(
      fileName,
      new RegExp(
        `^\\d{8}_${dataFlow}_44X-00000000004B_${parties[party].code ?? parties.dso1.code}_${id}\\.xml$`,
      ),
    );
    return parse(content);
  });
}

const inMwh = (series, name = 'Qty') => column(series, name).map((wh) => wh / MWH);

t.test('each bilateral report is confirmed to both BRPs, and each ISP for good at its gate', async (t) => {
  const mock = await start(t);
  await upload(
    mock,
    'brp1',
    biti({ interval: HOUR, values: [10, 10, 10, -4], header: { DocumentIdentification: 'mine' } }),
  );
  await upload(mock, 'brp2', biti({ from: 'brp2', interval: HOUR, values: [10, 8, 13, -5] }));
  const [first, second] = await received(t, mock, 'brp1', 'BICO');
  matches(t, first, { DocumentType: { v: 'A07' }, ConfirmedDocumentIdentification: { v: 'mine' } });
  matches(t, seriesOf(first)[0], { BusinessType: 'A08', reasons: ['A28', 'A85'] });
  t.equal(second.ConfirmedDocumentIdentification, undefined, "the other side's document is not named");
  const [matched, delta] = seriesOf(second);
  t.strictSame(
    [inMwh(matched), matched.reasons],
    [
      [10, 8, 10, -4],
      ['A09', 'A86'],
    ],
  );
  // The seller's volume less the buyer's. In the last ISP, brp1 sells 4 and brp2 buys 5.
  t.strictSame([delta.BusinessType, inMwh(delta)], ['Z64', [0, -2, 3, -1]]);
  t.strictSame(
    (await received(t, mock, 'brp2', 'BICO')).map((it) => inMwh(seriesOf(it)[0])),
    [
      [10, 10, 10, -4],
      [10, 8, 10, -4],
    ],
  );

  const finals = async () =>
    (await received(t, mock, 'brp2', 'BICO'))
      .filter((it) => it.DocumentType.v === 'A08')
      .map((it) => inMwh(seriesOf(it)[0]));
  await mock.clock.set('2025-11-11T09:59:59Z');
  t.strictSame(await finals(), []);
  await mock.clock.advance('1s');
  t.strictSame(await finals(), [[10]]);
  await mock.clock.advance('P1D');
  await mock.clock.advance('P1D');
  t.strictSame(await finals(), [[10], [8, 10, -4]]);
});

t.test('a running clock sends the final confirmation by itself', async (t) => {
  const mock = await start(t);
  await upload(mock, 'brp1', biti({ interval: HOUR, values: repeat(4, 1) }));
  const [{ sequence }] = await mock.mailbox('brp2');
  await mock.clock.set({ now: '2025-11-11T09:59:59.700Z', frozen: false });
  const { body } = await control(mock, 'GET', `/mailbox/brp2?dataFlow=BICO&after=${sequence}&wait=1m`);
  t.equal(parse(body[0].content).DocumentType.v, 'A08');
});

t.test('an exchange is confirmed to both DSOs and the datahub, and for good at D+13', async (t) => {
  const mock = await start(t);
  await upload(mock, 'dso1', mgxi());
  await upload(mock, 'dso2', mgxi({ from: 'dso2', own: 'se-north', values: repeat(96, 2.5) }));
  await mock.clock.set('2025-11-22T10:59:59Z');
  t.equal((await mock.mailbox('dso1', { dataFlow: 'MGCO' })).length, 2);
  await mock.clock.advance('1s');
  for (const party of ['dso1', 'dso2', 'datahub']) {
    const all = await received(t, mock, party, 'MGCO');
    t.strictSame(
      all.map(({ Header }) => Header.DocumentType['#text']),
      ['A07', 'A07', 'A08'],
    );
    t.strictSame(
      seriesOf(all[2]).map((it) => inMwh(it, 'EnergyQuantity')),
      [repeat(96, 2.5), repeat(96, -0.5)],
    );
  }
});

t.test(
  'results go out at D+2 10:00 and on the working day after D+13, and equal what INFS gives',
  async (t) => {
    const mock = await start(t);
    await upload(mock, 'dso1', reci());
    await mock.clock.set('2025-11-11T08:59:59Z');
    const about = async (party, dataFlow, status) =>
      (await received(t, mock, party, dataFlow)).filter(
        ({ DocumentStatus, AccountingPeriod }) =>
          DocumentStatus.v === status && AccountingPeriod.v.endsWith('2025-11-09T23:00Z'),
      );
    t.strictSame(await about('brp1', 'SERO', 'A01'), []);
    await mock.clock.advance('1s');
    const [sero] = await about('brp1', 'SERO', 'A01');
    t.equal(sero.AccountingPeriod.v, YESTERDAY);
    t.strictSame(seriesOf(sero), await read(mock, 'brp1', 'IM', { Currency: 'EUR' }));
    for (const party of ['dso1', 'datahub', 'brp2'])
      t.strictSame(seriesOf((await about(party, 'MGIO', 'A01'))[0]), await read(mock, party, 'MIM'), party);

    // D+13 is Saturday 22 November.
    await mock.clock.set('2025-11-23T22:59:59Z');
    const finals = async () =>
      (await received(t, mock, 'brp1', 'SERO'))
        .filter((it) => it.DocumentStatus.v === 'A02')
        .map((it) => it.AccountingPeriod.v);
    t.strictSame(await finals(), [
      '2025-10-27T23:00Z/2025-10-28T23:00Z',
      '2025-10-28T23:00Z/2025-11-07T23:00Z',
    ]);
    await mock.clock.advance('1s');
    t.equal((await finals())[2], '2025-11-07T23:00Z/2025-11-10T23:00Z');
    t.strictSame(await mock.mailbox('re1'), []);
  },
);

t.test(
  'a jump of a year sends the results of the reported day, and of the latest 14 days at most',
  async (t) => {
    const mock = await start(t);
    await upload(mock, 'brp1', biti());
    await mock.clock.advance('P1Y');
    const results = await received(t, mock, 'brp1', 'SERO');
    t.strictSame(
      results.map((it) => [it.DocumentStatus.v, it.AccountingPeriod.v]),
      [
        ['A02', TOMORROW],
        ['A02', '2026-10-13T22:00Z/2026-10-27T23:00Z'],
        ['A01', '2026-10-27T23:00Z/2026-11-08T23:00Z'],
      ],
    );
    t.strictSame((await mock.mailbox('brp1')).map(({ dataFlow }) => dataFlow).sort(), [
      'ACK',
      'BICO',
      'BICO',
      'MGIO',
      'MGIO',
      'MGIO',
      'SERO',
      'SERO',
      'SERO',
    ]);
    t.equal((await received(t, mock, 'brp1', 'BICO'))[1].ScheduleTimeInterval.v, TOMORROW);
    await mock.use({ clock: { now: '2030-01-01T00:00:00Z' } });
    await mock.clock.advance('1s');
    t.equal((await mock.mailbox('brp1')).length, 9, "a scenario's clock skips the time between");
  },
);

t.test("the party's own web service gets each message, with its credentials", async (t) => {
  const party = await partyServer(t, (response, call) =>
    call === 1
      ? response
          .writeHead(500)
          .end(
            `<Envelope><Body><Fault><faultstring>Bad ${OUTGOING_PASSWORD.slice(0, 3)}</faultstring></Fault></Body></Envelope>`,
          )
      : response.end(),
  );
  const mock = await start(t, {
    market: { extends: 'default', parties: { dso1: { channels: party.channels } } },
  });
  await upload(mock, 'dso1', reci());
  const [message] = await eventually(async () => {
    const messages = await mock.mailbox('dso1');
    return messages[0].delivery.state !== 'pending' && messages;
  });
  matches(t, message.delivery, {
    channel: 'webservice',
    state: 'delivered',
    attempts: [{ error: containing('HTTP 500: Bad Our') }, { error: undefined }],
  });
  const { Header, Body } = party.calls[1].envelope;
  matches(t, Header.Security.UsernameToken, { Username: 'esett', Password: { '#text': OUTGOING_PASSWORD } });
  t.equal(Body.uploadRequest.Content.trim(), message.content.trim());
});
