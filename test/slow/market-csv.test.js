import { deepStrictEqual } from 'node:assert';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { readCsvMarket } from '#src/market/csv/read.js';
import { writeCsvMarket } from '#src/market/csv/write.js';
import { FIELDS, isDated } from '#src/market/fields.js';
import { marketFileSchema } from '#src/market/schema.js';
import { blocksOf } from '../support/docs.js';
import { containing, lacks, matches } from '../support/match.js';
import { ROOT, folder, serve, start } from '../support/mock.js';
import { project } from '../support/project.js';
import { holds } from '../support/property.js';
import { warmCli } from '../support/warm-cli.js';

const COMPANY = join(ROOT, 'templates', 'company');

const AWKWARD = [
  '=1+1',
  '+46',
  '-x',
  '@a',
  '007',
  '6430008880016',
  "'1",
  '"a"',
  'null',
  '[]',
  '{}',
  ' a ',
  '1,5',
];
const text = (maxLength) =>
  fc
    .oneof(
      fc.constantFrom(
        ...AWKWARD,
        'a;b',
        'a|b',
        'id',
        'sep=;',
        'TRUE',
        'a to 2025-01-01',
        'Älv',
        '\ud800',
        '1.1.2025',
      ),
      fc.string({ minLength: 1 }),
      fc.string({ minLength: 1, unit: 'grapheme' }),
    )
    .filter((it) => it.length <= maxLength && !/\p{Cc}/u.test(it));
const id = fc.constantFrom('a', 'b', '007', '1.250', 'null', 'to', 'id', 'constructor', 'Åre-1');
const date = fc.constantFrom(
  '2020-01-01',
  '2022-06-01',
  '2024-01-01',
  '2023-12-31T23:00Z',
  '2025-03-01T13:00+01:00',
);
const some = (keys, requiredKeys = []) => fc.record(keys, { requiredKeys, noNullPrototype: true });
const dates = some({ from: date, to: date }).filter(
  ({ from, to }) => !from || !to || Date.parse(to) - Date.parse(from) > 86_400_000,
);
const step = (key, value) => fc.tuple(value, dates).map(([it, span]) => ({ [key]: it, ...span }));
const list = (item) => fc.array(item, { maxLength: 3 });
/** Lists in which one step ends where the next begins are the usual ones, and chance seldom gives them. */
const dated = (key, value) =>
  fc.oneof(
    value,
    list(step(key, value)),
    fc.tuple(value, value, date).map(([a, b, at]) => [
      { [key]: a, to: at },
      { [key]: b, from: at },
    ]),
  );
const role = fc.constantFrom('A08', 'A12', 'A18');
const login = { username: text(200), password: text(200) };
const sftp = some({
  ...login,
  outgoing: some({ host: text(200), port: fc.integer({ min: 1, max: 65_535 }), ...login }, [
    'host',
    'username',
    'password',
  ]),
});
const VALUES = {
  text: ({ maxLength }) => text(maxLength),
  choice: ({ choices }) => fc.constantFrom(...choices),
  megawatts: () =>
    fc.oneof(fc.constantFrom(0, 1.234, 1250, 1e-7), fc.double({ min: 0, max: 20_000, noNaN: true })),
  euros: () => fc.double({ min: 0, max: 1000, noNaN: true }),
  flag: () => fc.boolean(),
  roles: () => list(fc.oneof(role, step('role', role))),
  channels: () => some({ preferred: fc.constant('sftp'), sftp }),
  reference: () => id,
  references: () => list(id),
  relation: () => dated('id', id),
};

function sectionOf([section, fields]) {
  const keys = Object.entries(fields).flatMap(([key, field]) => {
    const value = VALUES[field.kind]?.(field);
    return value
      ? [[key, field.continuous && field.kind !== 'relation' ? dated('value', value) : value]]
      : [];
  });
  const validity = isDated(section) ? fc.tuple(dates, some({ periods: list(dates) })) : fc.constant([]);
  const entry = fc
    .tuple(some(Object.fromEntries(keys), [keys[0][0]]), validity)
    .map(([own, more]) => Object.assign(own, ...more));
  const key = section === 'users' ? text(200).filter((it) => /^[^_]/.test(it) && it.isWellFormed()) : id;
  return fc
    .dictionary(key, entry, { minKeys: 1, maxKeys: 4, noNullPrototype: true })
    .map((it) => ({ [section]: it }));
}

t.test('any entries read back the same', async (t) => {
  const settings = { extends: 'none', balance: 'none' };
  for (const section of Object.entries(FIELDS)) {
    holds(t, section[0], [sectionOf(section)], (market) => {
      marketFileSchema.parse(market);
      const files = Object.entries(writeCsvMarket(market, settings));
      const inputs = files.map(([name, content]) => ({ name, file: name, read: () => Buffer.from(content) }));
      deepStrictEqual(readCsvMarket(inputs, 'folder').data, { ...settings, ...market });
    });
  }
});

t.test('"market --csv" writes a folder that gives the same market', async (t) => {
  const cwd = folder(t, {
    'generated.yaml': (await warmCli(['market', '--brps', '20', '--mgas', '100'])).stdout,
    'unbalanced.yaml': 'extends: default\npxTrades: { brp1-fi: null }\nusers: { brp3: null }',
  });
  const market = async (...args) => {
    const { stdout, stderr } = await warmCli(['market', ...args], { cwd });
    t.equal(stderr, '');
    return stdout;
  };
  for (const [name, written, same = written] of [
    ['default', []],
    ['unbalanced', ['--market', 'unbalanced.yaml']],
    ['generated', ['--brps', '20', '--mgas', '100'], ['--market', 'generated.yaml']],
  ]) {
    await market(...written, '--csv', name);
    t.equal(await market('--market', name), await market(...same), name);
  }

  const before = readdirSync(join(cwd, 'generated'));
  matches(t, await warmCli(['market', '--csv', 'generated'], { cwd }), {
    code: 1,
    stderr: /already holds \w+\.csv/,
  });
  t.strictSame(readdirSync(join(cwd, 'generated')), before);

  const [db, generated] = [join(cwd, 'mock.db'), join(cwd, 'generated')];
  await (await start(t, { db, market: generated })).close();
  t.equal(await market('--db', db), await market('--market', generated), 'the database keeps it');
});

t.test('the commands of docs/your-company.md work as printed', async (t) => {
  const [secrets] = blocksOf('your-company.md', 'yaml');
  const { sh } = project(t, { 'secrets.yaml': secrets });
  const [first, second, third] = blocksOf('your-company.md', 'sh');
  matches(t, await sh(first), { code: 0, stderr: '', stdout: /^company: ok \(market\)$[^]*Username>acme</m });
  matches(t, await sh(second), { code: 0, stdout: containing('>An0ther-one!<') });
  matches(t, await sh(third), { code: 0, stdout: /^whole: ok \(market\)$/m });
  const rbrs = blocksOf('your-company.md', 'csv')[0];
  matches(t, await sh('printf %s "$ROWS" > company/rbrs.csv; esett-mock check company', { ROWS: rbrs }), {
    code: 0,
  });
});

t.test('the command line takes folders, and several markets', async (t) => {
  const cwd = folder(t, { 'Users.CSV': 'id,password\nacme,Later1!', '~$Users.CSV': 'x', 'notes.txt': 'x' });
  for (const [args, env] of [
    [['--market', COMPANY, '--market', '.']],
    [[], { ESETT_MOCK_MARKET: `${COMPANY}, .` }],
  ])
    matches(t, await warmCli(['example', 'IM', ...args], { cwd, env }), { stdout: containing('>Later1!<') });
  matches(t, await warmCli(['check', COMPANY, 'Users.CSV'], { cwd }), {
    code: 1,
    stdout: /company: ok \(market\)\nUsers\.CSV: row 2, column A \("id"\): needs parties\n/,
  });
  for (const [files, words] of [
    [{}, /holds no CSV files/],
    [{ 'users.csv': 'id', 'parties.xlsx': 'PK' }, /parties\.xlsx: is not read\. Save it as parties\.csv/],
  ])
    await t.rejects(start(t, { market: folder(t, files) }), words);
  await t.rejects(start(t, { market: join(COMPANY, 'users.csv') }), /Name its folder/);
});

t.test("the banner names the user's own login first, and a request that it may send", async (t) => {
  const market = folder(t, { 'users.csv': 'id,password,parties\nmy-grid,S3cret!pw,dso2' });
  const { printed, output, url } = await serve(t, ['--market', market]);
  await printed(/of their own\n {2}my-grid\n[^]*examples\/REC /);
  lacks(t, output.stdout, 'S3cret!pw');
  t.match(await (await fetch(`${url}/__mock/examples/REC`)).text(), /Username>my-grid</);
});
