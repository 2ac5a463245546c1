import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { requestOf } from '../support/client.js';
import { start } from '../support/mock.js';
import { head, open, send } from '../support/wire.js';

// This waits out the real limit of 30 s, once, for all three.
t.test('a client that stalls is let go', async (t) => {
  const mock = await start(t);
  const [inHead, inBody] = [await open(mock.url), await open(mock.url)];
  const large = {
    DataFlow: 'REC',
    TimeResolution: 'PT15M',
    TimeInterval: '2025-01-01T00:00Z/2025-02-25T00:00Z',
  };
  const notReading = await send(mock.infsUrl, await requestOf(mock, 'brp1', large));
  await notReading.received(/^HTTP\/1.1 200/);
  notReading.socket.pause();
  inHead.socket.write('POST /INFS/InformationService.svc HTTP/1.1\r\nHost: loc');
  inBody.socket.write(`${head(mock.infsUrl, { 'Content-Length': 100, Connection: 'keep-alive' })}<a>`);

  // A stall that begins well after the others marks the time by which all of theirs is up.
  await setTimeout(8000);
  const marker = await open(mock.url);
  marker.socket.write(`${head(mock.infsUrl, { 'Content-Length': 100 })}<a>`);

  t.match((await inHead.closed).text, /^HTTP\/1.1 408/);
  t.match((await inBody.closed).text, /^HTTP\/1.1 408 [^]*stalled for 30 s, after 3 bytes/);
  await marker.closed;
  notReading.socket.resume();
  t.notMatch((await notReading.closed).text.slice(-200), /Envelope/);
});
