import { join } from 'node:path';
import t from 'tap';
import { exampleDocument, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { TOMORROW, control, folder, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, reci, repeat } from '../support/reports.js';

t.test('the market, reports, messages and what is pending survive a restart', async (t) => {
  let isUp = false;
  const party = await partyServer(t, (response) => response.writeHead(isUp ? 200 : 503).end());
  const db = join(folder(t), 'esett.db');
  const first = await start(t, {
    db,
    seed: 7,
    market: { extends: 'default', parties: { dso1: { name: 'Kept', channels: party.channels } } },
  });
  const document = biti();
  const structure = await exampleDocument(first, 'CONI');
  await upload(first, 'brp1', document);
  await upload(first, 'dso1', structure);
  const generated = await bilateral(first, { TimeInterval: '2025-01-01T00:00Z/2025-01-02T00:00Z' });
  const mailbox = await first.mailbox('brp1');
  await party.called(1);
  await first.close();

  isUp = true;
  const second = await start(t, { db });
  t.strictSame(await bilateral(second), repeat(96, 5 * MWH));
  t.strictSame(
    await bilateral(second, { TimeInterval: '2025-01-01T00:00Z/2025-01-02T00:00Z' }),
    generated,
    'the seed is kept',
  );
  t.strictSame(await second.mailbox('brp1'), mailbox);
  matches(
    t,
    (await control(second, 'GET', '/parties')).body.find(({ id }) => id === 'dso1'),
    { name: 'Kept' },
  );
  await eventually(async () => (await second.mailbox('dso1'))[0].delivery.state === 'delivered');
  t.equal((await upload(second, 'brp1', document)).resultCode, 'NOT_UNIQUE_MESSAGE');
  t.strictSame(
    (await upload(second, 'dso1', reci({ mga: 'fi-south', type: 'B36', interval: TOMORROW }))).reasons,
    ['A01'],
  );
  await second.clock.advance('P2D');
  t.equal(
    (await second.mailbox('brp2', { dataFlow: 'BICO' })).length,
    2,
    'the final confirmation was still due',
  );

  t.strictNotSame(await bilateral(await second.sandbox()), repeat(96, 5 * MWH), 'a sandbox starts empty');
  await upload(second, 'brp1', biti({ interval: '2025-12-01T10:00Z/2025-12-01T10:15Z', values: [1] }));
  await second.reset();
  t.strictSame(
    await second.mailbox('brp1'),
    mailbox,
    'a reset goes back to this start, and keeps what earlier runs stored',
  );
  t.strictSame(await bilateral(second), repeat(96, 5 * MWH));
  await second.close();
  await t.rejects(start(t, { db, seed: 8 }), /was made with --seed 7/);
});

t.test('an entry that is removed and added again comes back without its old keys', async (t) => {
  const db = join(folder(t), 'esett.db');
  const user = { parties: ['brp1'], password: 'Passw0rd!' };
  const market = { extends: 'default', users: { guest: { ...user, externalInterface: 'none' } } };
  const first = await start(t, { db, market });
  for (const guest of [null, user])
    t.ok((await control(first, 'PATCH', '/market', { users: { guest } })).status < 300);
  await first.close();
  const { body } = await control(await start(t, { db }), 'GET', '/users');
  matches(
    t,
    body.find(({ id }) => id === 'guest'),
    { externalInterface: 'read-write' },
  );
});
