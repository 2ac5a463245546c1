import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { blocksOf } from './support/docs.js';
import { containing, matches } from './support/match.js';
import { NOW, ROOT, folder, run, start } from './support/mock.js';
import { warmCli } from './support/warm-cli.js';

const page = (name) => readFileSync(join(ROOT, name), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** Runs a page's shell commands against a mock of the test's own. */
async function shell(t, script) {
  const mock = await start(t);
  const commands = script.replaceAll('http://127.0.0.1:8480', mock.url);
  const { code, stdout, stderr } = await run('sh', ['-e', '-c', commands], {
    cwd: folder(t),
    env: { ESETT_MOCK_URL: '' },
  });
  t.strictSame([code, stderr], [0, '']);
  return stdout;
}

const hasCurl = await run('sh', ['-c', 'curl --version']).then(
  ({ code }) => code === 0,
  () => false,
);
const withCurl = { skip: !hasCurl && 'needs sh and curl' };

t.test("the README's curl returns a document", withCurl, async (t) => {
  t.match(
    await shell(
      t,
      blocksOf('../README.md', 'sh').find((text) => text.startsWith('curl')),
    ),
    /<EnergyAccountReport /,
  );
});

t.test('the settlement day goes as told', withCurl, async (t) => {
  matches(t, page('docs/messaging-service.md'), containing(`--now ${NOW}`));
  const output = await shell(t, blocksOf('messaging-service.md', 'sh')[0]);
  t.match(
    output,
    /^ReasonCode v="A01"\n"dataFlow":"BICO"\n\{"now":"2025-11-12T09:00:00Z","frozen":true\}96\n/,
  );
  t.equal(Math.round(/OutQty v="(.*)"/.exec(output)[1] / 10), 2, 'about 20 MWh');
});

t.test("a BRP accepts the other's values as told", withCurl, async (t) => {
  t.equal(await shell(t, blocksOf('gates.md', 'sh')[0]), '"matchedMwh":20\n"matchedMwh":25\n');
});

t.test('the sandbox and the library work as shown', withCurl, async (t) => {
  matches(t, JSON.parse(await shell(t, blocksOf('control-api.md', 'sh')[0])).entries, [
    { outcome: 'InsufficientPrivileges' },
  ]);
  const program = blocksOf('control-api.md', 'js')[0];
  matches(t, await run(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT }), {
    code: 0,
    stdout: '2\ntrue\n',
  });
});

t.test('each scenario and market in the docs is valid', async (t) => {
  const texts = ['../README.md', 'scenarios.md', 'market.md'].flatMap((name) => blocksOf(name, 'yaml'));
  const files = Object.fromEntries(texts.map((text, index) => [`${index}.yaml`, text]));
  const { stdout } = await warmCli(['check', ...Object.keys(files)], { cwd: folder(t, files) });
  t.strictSame(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.replace(/ \((market|scenario)\)$/, '')),
    Object.keys(files).map((name) => `${name}: ok`),
  );
});

t.test('the references leave nothing out', async (t) => {
  for (const name of ['flows.md', 'codes.md'])
    t.equal(page(`docs/${name}`), page(`dist/${name}`), 'run "npm run docs"');
  const keysOf = (schema) =>
    [schema.items, ...(schema.anyOf ?? [])]
      .filter(Boolean)
      .flatMap(keysOf)
      .concat(Object.keys(schema.properties ?? {}));
  const lacking = (name, words) =>
    words.filter((word) => !new RegExp(`[\`{ ]${word}[\`:,]`).test(page(name)));
  const { properties: scenario } = JSON.parse(page('dist/scenario.schema.json'));
  const { when, respond } = scenario.rules.items.properties;
  const words = [
    scenario.rules,
    when,
    respond,
    scenario.expect,
    scenario.data,
    scenario.limits,
    scenario.settings,
  ].flatMap(keysOf);
  const names = readdirSync(join(ROOT, 'scenarios')).map((name) => name.replace('.yaml', ''));
  t.strictSame(
    lacking('docs/scenarios.md', [
      ...words,
      ...scenario.quirks.anyOf[0].items.enum,
      ...respond.properties.fault.enum.slice(6),
      ...names,
    ]),
    [],
  );
  const sections = Object.entries(scenario.market.properties);
  t.strictSame(
    lacking(
      'docs/market.md',
      sections.flatMap(([name, section]) => [name, ...keysOf(section.additionalProperties ?? {})]),
    ),
    [],
  );
});

t.test('every link leads somewhere, and the README lists every page', async (t) => {
  const anchorsOf = (name) =>
    [...page(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const name of PAGES) {
    for (const [, path, anchor] of page(name).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(name), path) : name;
      t.ok(
        existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
        `${name}: ${path}#${anchor}`,
      );
    }
  }
  t.strictSame(
    PAGES.slice(1).filter((name) => !page('README.md').includes(`](${name})`)),
    [],
  );
});
