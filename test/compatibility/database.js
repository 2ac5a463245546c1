import { runExchange } from '#src/exchange/run.js';
import { closeWorld, openWorld } from '#src/server/world.js';
import { intake } from '#src/services/msgs/intake.js';
import { interchange } from '../channels/interchange.js';
import { amqpTo, mailOf, sftpTo, smtpTo } from '../channels/support.js';
import { poll } from '../neighbours/elhub-client.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { upload } from '../support/client.js';
import { NOW, control, folder, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { biti, mbas, parties, period, reci, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';

export const TRADE = biti({ header: { DocumentIdentification: 'kept-trade' } });
export const SUBMISSION = documentOf('A', { header: { mRID: 'kept-submission' } });
export const PERIODS = [{ from: '2024-01-01', to: '2024-07-01' }, { from: '2025-01-01' }];

/** The last of 501 days, which is one more than are queued for confirmation as a message is stored. */
export const UNQUEUED_DAY = '2027-04-15T00:00Z';

/** Stops as a killed mock would, between storing a long report and answering it. */
async function leaveDayUnqueued(db) {
  const quarterOn = (day) => [0, 900_000].map((ms) => minute(Date.UTC(2025, 11, 1 + day) + ms)).join('/');
  const periods = repeat(501).map((_, day) => period(quarterOn(day), [1]));
  const trade = { InArea: mbas.SE3, OutArea: mbas.SE3, InParty: parties.brp2, OutParty: parties.brp3 };
  const content = biti({
    from: 'brp3',
    interval: '2025-12-01T00:00Z/2027-05-01T00:00Z',
    series: [{ ...trade, periods: periods.join('') }],
  });
  const sandbox = await openWorld({ db, now: NOW });
  await runExchange({ ...intake, finish: undefined }, sandbox, () => ({ content }), { channel: 'mail' });
  await closeWorld(sandbox);
}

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
  await leaveDayUnqueued(db);
}
