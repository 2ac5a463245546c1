// Opens the scenarios and markets that each release wrote.
import t from 'tap';
import { parse } from 'yaml';
import { unpack } from '../compatibility/files.js';
import { fixturesNamed } from '../compatibility/fixture.js';
import { matches } from '../support/match.js';
import { warmCli } from '../support/warm-cli.js';

for (const [name, text] of fixturesNamed('files')) {
  t.test(name, async (t) => {
    const files = JSON.parse(text);
    const cwd = unpack(t, files);
    const scenarios = Object.keys(files).filter((it) => it.startsWith('scenarios/'));
    t.equal(
      (await warmCli(['check', ...scenarios], { cwd })).stdout,
      scenarios.map((it) => `${it}: ok (scenario)\n`).join(''),
    );
    for (const market of ['market.yaml', ...('market/parties.csv' in files ? ['market'] : [])]) {
      const { stdout } = await warmCli(['market', '--market', market], { cwd });
      matches(
        t,
        { ...parse(stdout), extends: 'default' },
        parse(files['market.yaml']),
        `${market} opens whole`,
      );
    }
  });
}
