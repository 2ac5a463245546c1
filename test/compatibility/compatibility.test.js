// Holds this build to what earlier releases gave. The fixtures were recorded from those releases, so they show
// that nothing has changed, and the other suites that it is right.
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import t from 'tap';
import { amqpTo, sftpTo } from '../channels/support.js';
import { poll } from '../neighbours/elhub-client.js';
import { submit } from '../neighbours/transparency-client.js';
import { partiesOf, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { ROOT, control, folder, start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { repeat } from '../support/reports.js';
import { PERIODS, SUBMISSION, TRADE, UNQUEUED_DAY } from './database.js';
import { fixture, fixturesNamed } from './fixture.js';
import { publicNames } from './surface.js';

t.test('no released name is gone', async (t) => {
  const names = new Set(await publicNames(t));
  const released = fixturesNamed('public-names').flatMap(([, text]) => text.trim().split('\n'));
  t.strictSame(
    released.filter((name) => !names.has(name)),
    [],
  );
});

for (const index of readdirSync(join(ROOT, 'dist', 'migrations')).keys()) {
  t.test(`a database of format ${index + 1} opens whole`, async (t) => {
    const db = join(folder(t), 'esett.db');
    copyFileSync(fixture(`format-${index + 1}.db`), db);
    const stored = openSqlite(db);
    const tables = stored.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
    t.strictSame(
      tables.filter((table) => !stored.prepare(`SELECT 1 FROM ${table}`).get()),
      [],
      'the fixture has a row in every table',
    );
    const offered = stored.prepare('SELECT id FROM elhub_data_sets').pluck().get();
    stored.close();

    const mock = await start(t, { db, sftpPort: 0, amqpPort: 0, stateDir: folder(t) });
    matches(t, await partiesOf(mock), { brp1: { name: 'Kept Åland' }, dso1: { name: 'Changed' } });
    t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
    const past = { TimeInterval: '2025-01-01T00:00Z/2025-01-02T00:00Z' };
    t.strictSame(await bilateral(mock, past), await bilateral(await start(t, { seed: 7 }), past), 'its seed');
    matches(t, await mock.mailbox('brp1'), [
      {
        content: /kept-trade[^]*<ReasonCode v="A01"/,
        acknowledgement: 'accepted',
        delivery: { state: 'delivered' },
      },
      { dataFlow: 'BICO' },
    ]);
    const sent = (await control(mock, 'GET', '/messages/outbound')).body;
    for (const flow of ['CONTRL', 'APERAK'])
      t.equal(sent.find(({ dataFlow }) => dataFlow === flow).acknowledgement, 'accepted', flow);
    t.equal((await upload(mock, 'brp1', TRADE)).resultCode, 'NOT_UNIQUE_MESSAGE');
    matches(t, (await control(mock, 'GET', '/edifact/series')).body, [
      { values: [{ kwh: 453 }, { kwh: 12.5 }] },
    ]);
    matches(t, await submit(mock, SUBMISSION), { verdict: 'A02', causes: [/A51/] }, 'its revision is known');
    t.equal((await poll(mock)).id, offered);
    await mock.clock.advance('P2D');
    const confirmations = (await mock.mailbox('brp2', { dataFlow: 'BICO' })).map(({ content }) => content);
    t.equal(
      confirmations.filter((text) => text.includes('brp1-brp2-fi')).length,
      2,
      'the final confirmation was due',
    );
    if (index + 1 < 2) return;

    t.ok(
      confirmations.some((text) => text.includes(`"${UNQUEUED_DAY}/`)),
      'the unqueued day is confirmed',
    );
    const { consumption } = (await control(mock, 'GET', '/market')).body;
    t.strictSame(consumption['re1-fi-south-storage'].periods, PERIODS);
    const sftp = await sftpTo(t, mock.sftpUrl, { username: 'dso1' });
    t.equal(String(await sftp.readFile('Inbound/kept.tmp')), 'Kept file');
    const replies = (await amqpTo(t, mock.amqpUrl, { username: 'dso1' })).listen('edx.endpoint.reply');
    t.equal((await replies.next()).message.correlation_id, 'kept-id');
  });
}
