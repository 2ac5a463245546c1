import { upload } from '../support/client.js';
import { start } from '../support/mock.js';
import { documentOf, until, withChannels } from './support.js';

export const LOGIN = { username: 'esett', password: 'Party!pw1' };

export const settled = (mock, party = 'brp1') =>
  until(async () => {
    const messages = await mock.mailbox(party);
    return messages.every(({ delivery }) => delivery.state !== 'pending') && messages;
  });
export const firstAttempt = (mock, party = 'brp1') =>
  until(async () => (await mock.mailbox(party))[0].delivery.attempts[0]);

export async function report(t, channels, flow = 'BTRI') {
  const mock = await start(t, { scenario: withChannels('brp1', channels) });
  await upload(mock, 'brp1', await documentOf(mock, flow, 'brp1'));
  return mock;
}
