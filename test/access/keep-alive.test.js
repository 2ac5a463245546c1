import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:tls';
import t from 'tap';
import { SOAP_12, getDataEnvelope } from '../support/client.js';
import { YESTERDAY, folder, start } from '../support/mock.js';
import { mbas, parties } from '../support/reports.js';

function prices(TimeInterval, connection, padding = '') {
  const query = { DataFlow: 'REP', BusinessType: 'A62', Currency: 'EUR', TimeResolution: 'PT15M' };
  const sender = { user: 'brp1', sender: parties.brp1, role: 'A08' };
  const body = getDataEnvelope(sender, { ...query, MBA: mbas.FI, TimeInterval }) + padding;
  const headers = `Host: localhost\r\nConnection: ${connection}\r\nContent-Type: ${SOAP_12}\r\nContent-Length: ${Buffer.byteLength(body)}`;
  return `POST /INFS/InformationService.svc HTTP/1.1\r\n${headers}\r\n\r\n${body}`;
}

t.test('a request in several TLS records is answered while the last answer is still going out', async (t) => {
  const mock = await start(t, { tls: true, stateDir: folder(t) });
  const socket = connect({ host: '127.0.0.1', port: new URL(mock.url).port, ca: readFileSync(mock.caFile) });
  t.teardown(() => socket.destroy());
  let text = '';
  socket.setEncoding('latin1').on('data', (piece) => (text += piece));
  socket.write(prices('2023-06-01T22:00Z/2025-06-01T22:00Z', 'keep-alive'));
  await once(socket, 'data');
  // A record holds 16 KB.
  socket.write(prices(YESTERDAY, 'close', ' '.repeat(40_000)));
  await once(socket, 'close');
  t.strictSame(text.match(/HTTP\/1\.1 \d+/g), ['HTTP/1.1 200', 'HTTP/1.1 200']);
});
