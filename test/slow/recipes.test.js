import t from 'tap';
import { parse } from 'yaml';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { project } from '../support/project.js';

t.test('the tap recipe passes, and fails for a client that asks too often', async (t) => {
  const [recipe] = blocksOf('ci.md', 'js');
  const { sh } = project(t, {
    'good.mjs': recipe,
    'bad.mjs': recipe.replace('const response = await post()', 'await post(); await post(); $&'),
  });
  matches(t, await sh('node good.mjs'), { code: 0, stdout: /^ok 1 - retries after an outage/m });
  matches(t, await sh('node bad.mjs'), { code: 1, stdout: /"passed": false/ });
});

t.test("the workflows' exec lines write the report that they publish", async (t) => {
  const [github, gitlab] = blocksOf('ci.md', 'yaml').map((text) => parse(text));
  const { steps } = github.jobs.contract;
  for (const [line, report] of [
    [steps.findLast((step) => step.run).run, steps.at(-1).with.path],
    [gitlab.contract.script.at(-1), gitlab.contract.artifacts.reports.junit],
  ]) {
    const { sh, read } = project(t, { 'esett.yaml': 'expect: [{ never: true }]' });
    matches(t, await sh(line), { code: 0 });
    t.match(read(report), /tests="3" failures="0"/);
  }
});

t.test('the line in docs/tls.md makes Node trust the CA', async (t) => {
  const line = blocksOf('tls.md', 'sh').find((block) => block.includes('exec'));
  matches(t, await project(t).sh(line), { code: 0 });
  matches(t, await project(t).sh('esett-mock exec --tls -- npm test'), {
    code: 1,
    stderr: /UNABLE_TO_VERIFY/,
  });
});
