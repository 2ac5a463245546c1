import { interchange } from '../channels/interchange.js';
import { amqpTo, mailOf, sftpTo, smtpTo } from '../channels/support.js';
import { poll } from '../neighbours/elhub-client.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { upload } from '../support/client.js';
import { control, folder, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { biti, reci } from '../support/reports.js';

export const TRADE = biti({ header: { DocumentIdentification: 'kept-trade' } });
export const SUBMISSION = documentOf('A', { header: { mRID: 'kept-submission' } });
export const PERIODS = [{ from: '2024-01-01', to: '2024-07-01' }, { from: '2025-01-01' }];

/** Leaves a row in every table. */
export async function fill(t, db) {
  const party = await partyServer(t, (response) => response.end());
  const mock = await start(t, {
    db,
    seed: 7,
    smtpPort: 0,
    sftpPort: 0,
    amqpPort: 0,
    stateDir: folder(t),
    market: { extends: 'default', parties: { brp1: { name: 'Kept Åland', channels: party.channels } } },
  });
  await control(mock, 'PATCH', '/market', { parties: { dso1: { name: 'Changed' } } });
  await upload(mock, 'brp1', TRADE);
  await eventually(async () =>
    (await mock.mailbox('brp1')).every(({ delivery }) => delivery.state === 'delivered'),
  );
  // A later run must not call a port that was free when this file was made.
  await control(mock, 'PATCH', '/market', { parties: { brp1: { channels: null } } });
  const smtp = await smtpTo(t, mock.smtpUrl);
  await smtp.send(mailOf([{ content: Buffer.from(interchange(), 'latin1'), type: 'application/EDIFACT' }]));
  await submit(mock, SUBMISSION);
  await poll(mock);
  await control(mock, 'PATCH', '/market', { consumption: { 're1-fi-south-storage': { periods: PERIODS } } });
  await (await sftpTo(t, mock.sftpUrl, { username: 'dso1' })).writeFile('Inbound/kept.tmp', 'Kept file');
  await (
    await amqpTo(t, mock.amqpUrl, { username: 'dso1' })
  ).send(reci(), undefined, { message_id: 'kept-id' });
  // A role that has just begun keeps the package small.
  const bsp1 = { roles: [{ role: 'A46', from: '2025-11-09T22:00Z' }], packages: ['CRE'] };
  await control(mock, 'PATCH', '/market', { parties: { bsp1 } });
  await mock.clock.advance('PT3H');
  await mock.close();
}
