import t from 'tap';
import { upload } from '../support/client.js';
import { NOW, start } from '../support/mock.js';
import { outline } from '../support/outline.js';
import { biti, parties, reci } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';

const NAMESPACE = 'urn:entsoe.eu:wgedi:acknowledgement:acknowledgementdocument:6:0';
const at = (...names) =>
  ['AcknowledgementDocument', ...names].map((name) => `{${NAMESPACE}}${name}`).join('/');

const mock = await start(t);

async function acknowledgementOf(user, document) {
  const { messageId } = await upload(mock, user, document);
  return (await mock.mailbox(user)).find(({ inReplyTo }) => inReplyTo === messageId);
}

t.test(
  'a positive acknowledgement of an ebIX report has exactly the elements that eSett sends',
  async (t) => {
    const { id, content } = await acknowledgementOf('dso1', reci({ id: 'report-1' }));
    t.match(id, /^[0-9a-f]{32}$/);
    t.strictSame(outline(content), [
      [at(), `xmlns=${NAMESPACE}`],
      [at('DocumentIdentification'), `v=${id}`],
      [at('DocumentDateTime'), `v=${NOW}`],
      [at('SenderIdentification'), 'v=44X-00000000004B', 'codingScheme=A01'],
      [at('SenderRole'), 'v=A05'],
      [at('ReceiverIdentification'), `v=${parties.dso1.code}`, `codingScheme=${parties.dso1.codingScheme}`],
      [at('ReceiverRole'), 'v=A09'],
      [at('ReceivingDocumentIdentification'), 'v=report-1'],
      [at('ReceivingDocumentType'), 'v=E31'],
      [at('Reason')],
      [at('Reason', 'ReasonCode'), 'v=A01'],
    ]);
  },
);

t.test('a negative one is in the same namespace, and says why', async (t) => {
  const { content } = await acknowledgementOf('brp1', biti({ values: [1] }));
  const elements = outline(content);
  t.strictSame(elements[0], [at(), `xmlns=${NAMESPACE}`]);
  const valuesOf = (...names) => elements.filter(([path]) => path === at(...names)).map(([, v]) => v);
  t.strictSame(valuesOf('ReceiverRole'), ['v=A08']);
  t.strictSame(valuesOf('Reason', 'ReasonCode'), ['v=A02', 'v=A49']);
  t.equal(valuesOf('Reason', 'ReasonText').length, 2);
  t.equal(schemaErrors(content, ownSchema('acknowledgement')), undefined);
});

t.test('a party that meters nothing is not addressed as a metered data aggregator', async (t) => {
  const { acknowledgement } = await upload(mock, 'brp1', reci({ from: 'brp1' }));
  t.equal(acknowledgement.ReceiverRole.v, 'A08');
});
