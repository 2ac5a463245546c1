import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { exampleDocument, getData, upload } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { PASSWORD, YESTERDAY, control, folder, start } from '../support/mock.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT1H', Currency: 'EUR' };
const ACME = { user: 'acme', password: 'S3cret!pw' };
const patch = (mock, body) => control(mock, 'PATCH', '/market', body);
const addAcme = (mock, password = ACME.password) =>
  patch(mock, { users: { acme: { password, parties: ['brp1'] } } });

t.test('a new user logs in, until the right is taken or the sandbox is reset', async (t) => {
  const mock = await start(t);
  const other = await mock.sandbox();
  t.equal((await addAcme(mock)).status, 204);
  t.equal((await getData(mock, 'brp1', IM, ACME)).status, 200);
  t.equal((await getData(other, 'brp1', IM, ACME)).fault, 'UnknownUserOrInvalidCredentials');
  await patch(mock, { users: { acme: { externalInterface: 'none' } } });
  t.equal((await getData(mock, 'brp1', IM, ACME)).fault, 'InsufficientPrivileges');
  await mock.reset();
  t.equal((await getData(mock, 'brp1', IM, ACME)).fault, 'UnknownUserOrInvalidCredentials');
});

t.test("passwords follow the guide's rules", async (t) => {
  const mock = await start(t);
  const weak = {
    'Sh0rt!x': 'at least 8 characters',
    's3cret!pw': 'a capital letter',
    'Secret!pw': 'a number',
    'S3cret=pw': 'one of the special',
  };
  for (const [password, lack] of Object.entries(weak)) {
    const { status, body } = await addAcme(mock, password);
    t.equal(status, 400);
    matches(t, body.problems, [{ field: 'users.acme.password', message: containing(`needs ${lack}`) }]);
    lacks(t, JSON.stringify(body), password);
  }
  t.notOk((await control(mock, 'GET', '/market')).body.users.acme);

  const channels = (value) => patch(mock, { parties: { brp1: { channels: value } } });
  for (const channel of ['webservice', 'sftp', 'amqp']) {
    const { body } = await channels({ [channel]: { username: 'own', password: 'weak' } });
    matches(t, body.problems, [{ field: `parties.brp1.channels.${channel}.password` }]);
  }
  const outgoing = { url: `${mock.url}/nowhere`, username: 'theirs', password: 'weak' };
  t.equal(
    (await channels({ webservice: { outgoing } })).status,
    204,
    "a party's own server has its own rules",
  );

  const special = fc.constantFrom(...`!@#$%^&*_+.,;:?~-()/|<>'{}[]`);
  const strong = fc.tuple(fc.stringMatching(/^[A-Z][a-z]{5,9}\d$/), special).map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(strong, async (password) => {
      await addAcme(mock, password);
      return (await getData(mock, 'brp1', IM, { ...ACME, password })).status === 200;
    }),
    { seed: 6, numRuns: 30 },
  );
});

t.test(
  'only the export holds a password other than the stock one, and it starts the same market',
  async (t) => {
    const mock = await start(t);
    await addAcme(mock);
    await patch(mock, {
      parties: { brp1: { channels: { webservice: { username: 'own', password: 'S3cret!ws' } } } },
    });
    const attributes = { TimeInterval: YESTERDAY, TimeResolution: 'PT1H', Currency: 'EUR' };
    const asked = await control(mock, 'POST', '/requests', { user: 'acme', dataFlow: 'IM', attributes });
    t.equal(asked.body.outcome, 'OK');
    lacks(t, JSON.stringify(asked.body), 'S3cret');
    for (const path of ['/market', '/users', '/parties/brp1', '/journal?bodies=true']) {
      const { status, body } = await control(mock, 'GET', path);
      t.equal(status, 200);
      lacks(t, JSON.stringify(body), 'S3cret', path);
    }
    matches(t, (await control(mock, 'GET', '/users')).body[0], { id: 'brp1', password: PASSWORD });

    const { body } = await control(mock, 'GET', '/market.yaml');
    const again = await start(t, { market: join(folder(t, { 'market.yaml': body }), 'market.yaml') });
    t.equal(
      (await getData(again, 'brp1', IM, ACME)).content,
      (await getData(mock, 'brp1', IM, ACME)).content,
    );
    const report = await exampleDocument(again, 'BITI');
    t.equal(
      (await upload(again, 'own', report, { party: 'brp1', password: 'S3cret!ws' })).resultCode,
      'MESSAGE_RECEIVED',
    );
  },
);

t.test('a change that does not hold, or that the scenario would hide, is refused whole', async (t) => {
  const mock = await start(t, { scenario: { market: { users: { brp2: { externalInterface: 'none' } } } } });
  const before = (await control(mock, 'GET', '/market')).body;
  const good = { acme: { password: ACME.password, parties: ['brp1'] } };
  const unknown = await patch(mock, { users: { ...good, brp1: { parties: ['brp9'] } } });
  matches(t, unknown, { status: 400, body: { error: /users\.brp1\.parties.*brp9/ } });
  const hidden = await patch(mock, { users: { ...good, brp2: { externalInterface: 'read' } } });
  matches(t, hidden.body.problems, [
    { field: 'users.brp2.externalInterface', message: containing('set by the scenario') },
  ]);
  t.strictSame((await control(mock, 'GET', '/market')).body, before);
});

t.test("a party's dated relations say what it may read", async (t) => {
  const mock = await start(t);
  const { body } = await control(mock, 'GET', '/parties/dso1');
  const west = body.relations.filter(({ section, id }) => section === 'mgas' && id === 'fi-west');
  t.strictSame(west, [
    { section: 'mgas', id: 'fi-west', key: 'dso', from: '2017-04-30T22:00Z', to: '2019-12-31T23:00Z' },
  ]);
  t.notOk(body.flows.some(({ code }) => code === 'IM'));
  const { flows } = (await control(mock, 'GET', '/parties/brp1')).body;
  matches(
    t,
    flows.find(({ code }) => code === 'IM'),
    { role: 'A08', from: '2021-10-31T23:00Z' },
  );
  matches(t, await control(mock, 'GET', '/parties/brp'), {
    status: 404,
    body: { error: containing('brp1') },
  });
});
