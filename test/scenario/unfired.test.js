import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { getData } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, YESTERDAY, cli, control, folder, start } from '../support/mock.js';

const server = await start(t);
const sandbox = (...rules) => server.sandbox({ clock: { now: NOW, frozen: true }, rules });
const ask = (box, DataFlow, as, party = 'brp1') =>
  getData(box, party, { DataFlow, TimeInterval: YESTERDAY, TimeResolution: 'PT1H' }, as);
const respond = { fault: 'TechnicalIssue' };

t.test('a rule that never fired is listed with the nearest request, and fails nothing', async (t) => {
  const box = await sandbox({ when: { dataFlow: 'BIT', user: 'brp2' }, respond });
  matches(t, await box.verify(), {
    passed: true,
    checks: [],
    unfiredRules: [{ message: 'It never fired. No request came.', nearest: [] }],
  });
  for (const flow of ['PRP', 'BIT', 'IBA']) await ask(box, flow);
  t.strictSame((await control(box, 'GET', '/verify')).body, {
    passed: true,
    checks: [],
    unfiredRules: [
      {
        name: 'rule 1 (dataFlow BIT, user brp2)',
        passed: false,
        message: 'It never fired. No request matched it.',
        nearest: [
          {
            id: 2,
            request: '#2 infs BIT brp1: OK',
            differences: [{ field: 'user', expected: 'brp2', actual: 'brp1' }],
          },
        ],
      },
    ],
  });
  await ask(box, 'BIT', {}, 'brp2');
  t.strictSame(await box.verify(), { passed: true, checks: [] });
});

t.test('a request that matched and did not fire it says what stopped it', async (t) => {
  for (const [rules, why, as] of [
    [[{ respond: { delay: '1ms' } }, { respond }], 'A request matched, but an earlier rule answered it.'],
    [
      [{ respond: { resultCode: 'NOT_UNIQUE_MESSAGE' } }],
      'A request matched, but infs has no such response.',
    ],
    [[{ respond }], 'A request matched, but was refused before the rules were tried.', { password: 'wrong' }],
    [[{ after: 2, respond }], 'It matched 1 request, and lets the first 2 by.'],
    [[{ probability: 0, respond }], 'It matched 1 request, and its probability of 0 let them by.'],
    [[{ times: 0, respond }], 'It has times: 0.'],
  ]) {
    const box = await sandbox(...rules);
    await ask(box, 'BIT', as);
    matches(t, (await box.verify()).unfiredRules, [{ message: `It never fired. ${why}` }]);
  }
});

t.test('a required rule is a check, also after more rules are put before it', async (t) => {
  const box = await sandbox({ description: 'outage', when: { dataFlow: 'BIT' }, required: true, respond });
  await ask(box, 'PRP');
  await control(box, 'POST', '/scenario/rules', { rules: [{ when: { dataFlow: 'PRP' }, respond }] });
  await ask(box, 'PRP');
  matches(t, await box.verify(), {
    passed: false,
    checks: [{ name: 'rule 2 (outage)', passed: false, nearest: [{ id: 1 }] }],
    unfiredRules: undefined,
  });
  await ask(box, 'BIT');
  matches(t, await box.verify(), { passed: true, checks: [{ passed: true, message: 'It fired once.' }] });
});

t.test('exec lists such rules, and fails for one that is required', async (t) => {
  const rule = { when: { dataFlow: 'IM' }, respond };
  const cwd = folder(t, {
    'plain.json': JSON.stringify({ rules: [rule] }),
    'required.json': JSON.stringify({ rules: [{ ...rule, required: true }] }),
  });
  const exec = (file) =>
    cli(['exec', '--scenario', file, '--junit', `${file}.xml`, '--', process.execPath, '-v'], { cwd });
  const [plain, required] = await Promise.all([exec('plain.json'), exec('required.json')]);
  matches(t, plain, {
    code: 0,
    stderr: /1 check passed\.\n +rule 1 \(dataFlow IM\): It never fired\. No request came\./,
  });
  matches(t, required, { code: 1, stderr: /FAIL rule 1 \(dataFlow IM\)\n +It never fired/ });
  t.match(readFileSync(join(cwd, 'required.json.xml'), 'utf8'), /name="rule 1 \(dataFlow IM\)">\s*<failure/);
});
