import t from 'tap';
import { example, exampleDocument, uploadEnvelope } from './support/client.js';
import { containing, matches } from './support/match.js';
import { NOW, folder, start } from './support/mock.js';
import { biti, parties } from './support/reports.js';
import { warmCli } from './support/warm-cli.js';

const check = (t, files, ...flags) =>
  warmCli(['check', '--now', NOW, ...flags, ...Object.keys(files)], { cwd: folder(t, files) });
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;

t.test('good files of each kind pass', async (t) => {
  const mock = await start(t);
  const document = biti();
  const { code, stdout } = await check(t, {
    'request.xml': await example(mock, 'IM'),
    'bare.xml': await exampleDocument(mock, 'REC'),
    'upload.xml': await example(mock, 'RECI'),
    'trade.xml': document,
    'trade-again': Buffer.from(`\uFEFF${document}`, 'utf16le'),
    'scenario.json': '{ "quirks": "all" }',
    'market.yaml': 'extends: default',
  });
  t.strictSame(
    [code, stdout.trim().split('\n')],
    [
      0,
      [
        'request.xml: ok (infs IM)',
        'bare.xml: ok (infs REC)',
        'upload.xml: ok (msgs RECI)',
        'trade.xml: ok (msgs BITI)',
        'trade-again: ok (msgs BITI)',
        'scenario.json: ok (scenario)',
        'market.yaml: ok (market)',
      ],
    ],
  );
});

t.test("a bad file gets the server's verdict, at the file's own line", async (t) => {
  const mock = await start(t);
  const wrongParty = biti({ series: [{ OutParty: { ...parties.brp2, code: 'WRONG' } }] });
  const files = {
    'request.xml': (await example(mock, 'IM')).replace('EUR', 'WRONG'),
    'bare.xml': (await exampleDocument(mock, 'IM')).replace('PT15M', 'WRONG'),
    'broken.xml': biti().replace('<Period>', '<WRONG'),
    'trade.xml': wrongParty,
    'upload.xml': uploadEnvelope('brp1', `\n\n${wrongParty}`),
    'scenario.yaml': 'quirks:\n  - WRONG',
    'market.yaml': 'extends: default\nusers:\n  brp1: { parties: [WRONG] }',
  };
  const { code, stdout } = await check(t, files);
  t.equal(code, 1);
  const verdicts = [
    'BadRequest',
    'BadRequest',
    'NOT_VALID_DATA_FLOW',
    'Rejected',
    'Rejected',
    'quirks',
    'users',
  ];
  Object.entries(files).forEach(([name, text], index) => {
    // The parser notices the unfinished tag on the next line.
    matches(
      t,
      stdout.split('\n')[index],
      containing(`${name}:${lineOf(text, 'WRONG') + (name === 'broken.xml')}: ${verdicts[index]}`),
    );
  });
  matches(t, await warmCli(['check', 'none.xml']), { code: 1, stdout: /none\.xml: cannot be read/ });
});

t.test('a finding is shown, and is an error under --strict', async (t) => {
  const files = { 'old.xml': biti({ header: { ProcessType: 'Z05' } }) };
  matches(t, await check(t, files), {
    code: 0,
    stdout: /^old\.xml:6: finding: ProcessType Z05.*\nold\.xml: ok/,
  });
  matches(t, await check(t, files, '--strict'), { code: 1, stdout: /^old\.xml:6: NOT_VALID_DATA_FLOW/ });
});

t.test("a scenario's rules neither hide a file's errors nor give it any", async (t) => {
  const mock = await start(t);
  const request = await example(mock, 'IM');
  const files = {
    'bad-request.xml': request.replace('EUR', 'XYZ'),
    'bad-upload.xml': biti({ values: [1] }),
    'request.xml': request,
    'upload.xml': biti(),
    'upload-again.xml': uploadEnvelope('brp1', biti()),
  };
  const plain = await check(t, files);
  t.strictSame(
    plain.stdout
      .trim()
      .split('\n')
      .map((line) => /: (\w+)/.exec(line)[1]),
    ['BadRequest', 'Rejected', 'ok', 'ok', 'ok'],
  );
  for (const scenario of [
    'outage-then-recovery',
    'technical-issue',
    'negative-acknowledgement',
    'message-received',
  ])
    t.strictSame(await check(t, files, '--scenario', scenario), plain, scenario);
});
