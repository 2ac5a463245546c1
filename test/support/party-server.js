import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { parse } from './client.js';

export const OUTGOING_PASSWORD = 'Our<0wn>pw&';

/** A party's own web service on loopback. `answer` gets each response, and the number of its call. */
export async function partyServer(t, answer = (response) => response.end()) {
  const calls = [];
  const events = new EventEmitter();
  const server = createServer(async (request, response) => {
    calls.push({ url: request.url, envelope: parse(await text(request)) });
    answer(response, calls.length);
    events.emit('call');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const outgoing = {
    url: `http://127.0.0.1:${server.address().port}/in`,
    username: 'esett',
    password: OUTGOING_PASSWORD,
  };
  return {
    calls,
    channels: { webservice: { outgoing } },
    async called(count) {
      while (calls.length < count) await once(events, 'call');
    },
  };
}

/** Asks until the answer is truthy. The test's own time limit bounds it. */
export async function eventually(ask) {
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    await setTimeout(50);
  }
}
