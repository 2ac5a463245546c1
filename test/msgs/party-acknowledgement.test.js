import t from 'tap';
import { amqpTo, entriesOf, mailOf, sftpTo, smtpTo, startWith } from '../channels/support.js';
import { upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, control } from '../support/mock.js';
import { ESETT, biti, entsoe, freshId, parties } from '../support/reports.js';

const NAMESPACES = [
  'urn:entsoe.eu:wgedi:acknowledgement:acknowledgementdocument:6:0',
  'urn:entsoe.eu:wgedi:acknowledgementdocument:6:0',
];

function acknowledgement({ namespace = NAMESPACES[0], reason = 'A01', ...header } = {}) {
  const fields = {
    DocumentIdentification: freshId(),
    DocumentDateTime: NOW,
    SenderIdentification: parties.brp1,
    SenderRole: 'A08',
    ReceiverIdentification: ESETT,
    ReceiverRole: 'A05',
    ReceivingDocumentIdentification: 'bico-1',
    ...header,
  };
  return entsoe('AcknowledgementDocument', namespace, fields, `<Reason><ReasonCode v="${reason}"/></Reason>`);
}

const server = await startWith(t, { sftpPort: 0, smtpPort: 0, amqpPort: 0 });
const sandbox = (scenario) => server.sandbox({ clock: { now: NOW, frozen: true }, ...scenario });
const sent = async (mock) => (await control(mock, 'GET', '/messages/outbound')).body;

t.test(
  "a party's acknowledgement is taken in either namespace on every channel, and never answered",
  async (t) => {
    const mock = await sandbox({ expect: [{ when: { dataFlow: 'ACK', sender: 'brp1' }, count: 10 }] });
    const username = `brp1~${mock.id}`;
    const sftp = await sftpTo(t, mock.sftpUrl, { username });
    const amqp = await amqpTo(t, mock.amqpUrl, { username });
    const smtp = await smtpTo(t, mock.smtpUrl);
    for (const namespace of NAMESPACES) {
      const document = () => acknowledgement({ namespace });
      matches(t, await upload(mock, 'brp1', document()), { resultCode: 'MESSAGE_RECEIVED' });
      await sftp.writeFile(`Inbound/${freshId()}.xml`, document());
      await smtp.send(mailOf([{ content: document() }]), `esett+${mock.id}@example.com`);
      await amqp.send(document());
      await control(mock, 'POST', '/messages/inbound?user=brp1', document());
    }
    const channels = ['webservice', 'sftp', 'mail', 'amqp', 'manual'];
    matches(
      t,
      await entriesOf(mock),
      [...channels, ...channels].map((channel) => ({
        channel,
        dataFlow: 'ACK',
        outcome: 'MESSAGE_RECEIVED',
        failed: false,
        acknowledgement: undefined,
      })),
    );
    t.strictSame(await sent(mock), []);
    t.equal((await mock.verify()).passed, true);
  },
);

t.test('one that is refused gets its result code, and still no answer', async (t) => {
  const mock = await sandbox();
  const first = acknowledgement();
  for (const [document, resultCode] of [
    [first, 'MESSAGE_RECEIVED'],
    [first, 'NOT_UNIQUE_MESSAGE'],
    [acknowledgement({ ReceiverIdentification: parties.brp2 }), 'DIRECTION_UNRESOLVED'],
    [acknowledgement({ SenderIdentification: parties.brp2 }), 'USER_IS_NOT_SENDER'],
    [acknowledgement({ DocumentDateTime: 'today' }), 'NOT_VALID_DATA_FLOW'],
    [acknowledgement({ DocumentDateTime: 'today', namespace: NAMESPACES[1] }), 'NOT_VALID_DATA_FLOW'],
    [acknowledgement().slice(0, -9), 'NOT_VALID_DATA_FLOW'],
    [acknowledgement({ namespace: 'urn:other' }), 'UNRESOLVED_DATA_FLOW'],
  ])
    matches(t, await upload(mock, 'brp1', document), { resultCode, acknowledgementId: undefined });
  t.strictSame(await sent(mock), []);
});

t.test('no rule makes the mock answer one', async (t) => {
  for (const respond of [{ acknowledgement: 'negative' }, { resultCode: 'NOT_VALID_DATA_FLOW' }]) {
    const mock = await sandbox({ rules: [{ respond }] });
    t.equal(
      (await upload(mock, 'brp1', acknowledgement())).resultCode,
      respond.resultCode ?? 'MESSAGE_RECEIVED',
    );
    t.strictSame(await sent(mock), []);
  }
});

t.test('it gets advice if it names nothing that the party was sent, or rejects what it was', async (t) => {
  const mock = await sandbox();
  await upload(mock, 'brp1', biti());
  const [[own], [other]] = await Promise.all(
    ['brp1', 'brp2'].map((party) => mock.mailbox(party, { dataFlow: 'BICO' })),
  );
  const adviceOn = async ({ id }, reason) =>
    (await upload(mock, 'brp1', acknowledgement({ ReceivingDocumentIdentification: id, reason }))).findings;
  t.equal(await adviceOn(own, 'A01'), null);
  matches(t, await adviceOn(own, 'A02'), /^The party rejects the BICO/);
  matches(t, await adviceOn(other, 'A01'), /is no message in the mailbox of brp1/);
});
