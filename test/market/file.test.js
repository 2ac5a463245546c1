import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startMock } from 'esett-mock';
import t from 'tap';
import { example, getData, partiesOf, post, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { YESTERDAY, folder, start } from '../support/mock.js';
import { imbalance, read } from '../support/readings.js';
import { biti } from '../support/reports.js';
import { warmCli } from '../support/warm-cli.js';

const withMarket = (t, text) => start(t, { market: join(folder(t, { 'market.yaml': text }), 'market.yaml') });

t.test("your own code and login take a stock party's place, with the same values", async (t) => {
  const mock = await withMarket(
    t,
    "extends: default\nparties:\n  brp1: { code: '6430000000009', codingScheme: A10 }\n  dso1: { code: 0123, codingScheme: NFI, country: NO }\nusers:\n  acme: { password: 001, parties: [brp1] }\n  noaccess: null\n",
  );
  const { brp1, dso1, datahub } = await partiesOf(mock);
  matches(
    t,
    [brp1, dso1, datahub],
    [{ code: '6430000000009', roles: ['A08'] }, { code: '0123' }, { code: '0123', codingScheme: 'NFI' }],
  );
  const ask = (as) =>
    getData(mock, 'brp1', { DataFlow: 'BIT', TimeInterval: YESTERDAY, TimeResolution: 'P1D' }, as);
  t.equal((await ask({ user: 'acme', password: '001' })).document.ReceiverIdentification.v, '6430000000009');
  for (const as of [{ user: 'acme', password: '1' }, { user: 'noaccess' }])
    t.equal((await ask(as)).fault, 'UnknownUserOrInvalidCredentials');
  t.strictSame(await imbalance(mock, 'brp1'), await imbalance(await start(t), 'brp1'));
  t.strictSame(
    (
      await upload(
        mock,
        'brp1',
        biti({ header: { SenderIdentification: brp1 }, series: [{ InParty: brp1 }] }),
      )
    ).reasons,
    ['A01'],
  );
});

t.test('a file without extends replaces the market', async (t) => {
  const mock = await withMarket(
    t,
    `
parties:
  tso: { code: 7080000000001, codingScheme: A10, roles: [A04] }
  mine: { code: 7080000000002, codingScheme: A10, roles: [A08] }
users:
  mine: { password: Passw0rd!, parties: [mine] }
mbas:
  NO: { code: 10YNO-1--------2, codingScheme: A01, country: NO, tso: tso }
`,
  );
  t.strictSame(
    (await Object.values(await partiesOf(mock))).map(({ code }) => code),
    ['7080000000001', '7080000000002'],
  );
  t.equal((await read(mock, 'mine', 'REP', { BusinessType: 'A62', Currency: 'NOK' })).length, 1);
  await mock.clock.advance('P20D');
  await t.rejects(mock.example('IM'), /no party has IM data/);
});

t.test('a mistake is reported with its line', async (t) => {
  const cases = [
    ['partys: {}', /:2: partys: .*Did you mean "parties"/],
    [
      'parties:\n  brp1:\n    codingScheme: VAT',
      /:4: parties\.brp1\.codingScheme: "VAT" is not allowed\. Use A01/,
    ],
    ['parties:\n  new:\n    name: New', /:3: parties\.new: needs code, codingScheme and roles/],
    ['parties:\n  brp1:\n    code: 12345678901234567', /:4: .*at most 16 characters/],
    [
      'parties:\n  brp1:\n    code: 61300\n    codingScheme: NSE',
      /:4: parties\.brp1\.code: .*also the code of "brp3"/,
    ],
    ['parties:\n  brp1:\n    channels: { preferred: sftp }', /:4: .*needs sftp\.outgoing/],
    [
      'parties:\n  brp1:\n    channels:\n      webservice: { outgoing: { url: "file:///x", username: a, password: b } }',
      /:5: .*http or https URL/,
    ],
    ['parties:\n  brp1:\n    roles: [A12]', /:4: parties\.brp1\.roles: .*needs the role A08/],
    ['parties:\n  re1: null', /:3: parties\.re1: .*"re1" is not in parties/],
    ['users:\n  a:\n    password: [Hunter2]\n    parties: [brp1]', /:4: users\.a\.password: must be text$/],
    ['mgas:\n  fi-south:\n    dso: dso9', /:4: mgas\.fi-south\.dso: "dso9" is not in parties\. Did you mean/],
    ['mgas:\n  fi-south:\n    dso: brp1', /:4: .*needs the role A18/],
    [
      'mgas:\n  fi-south:\n    mba:\n      - { id: FI }\n      - { id: SE1, from: 2020-01-01 }',
      /:6: mgas\.fi-south\.mba\[1\]: overlaps/,
    ],
    ['mgas:\n  fi-south:\n    to: 2016-01-01', /:4: .*must be later than from/],
    ['mgas:\n  fi-south:\n    to: 31.12.2025', /:4: .*a date such as 2024-01-31/],
    ['consumption:\n  re1-fi-south:\n    averageMw: 12,5', /:4: .*decimal point/],
    [
      'consumption:\n  again: { mga: fi-south, party: re1 }',
      /:3: consumption\.again: describes the same thing as "re1-fi-south"/,
    ],
    [
      'exchanges:\n  ring: { inMga: fi-north, outMga: fi-west }\n  fi-north-feed: { inMga: fi-grid, outMga: fi-north }',
      /:\d: exchanges\..*closes a ring/,
    ],
    ['activatedReserves:\n  fi-fcr: { reasonCode: Z30 }', /:3: .*Business type A11 \(FCR\) takes/],
    ['users:\n  __proto__: { password: a, parties: [] }', /:3: the key "__proto__"/],
  ];
  const file = join(folder(t), 'mine.yaml');
  for (const [text, words] of cases) {
    writeFileSync(file, `extends: default\n${text}`);
    const error = await startMock({ market: file }).then(
      (mock) => mock.close(),
      (it) => it,
    );
    t.match(error?.message, new RegExp(`mine\\.yaml${words.source}`, 'm'));
  }
});

t.test('"market" prints a file that gives the same market', async (t) => {
  const { stdout } = await warmCli(['market']);
  const [copy, original] = [await withMarket(t, stdout), await start(t)];
  t.strictSame(await partiesOf(copy), await partiesOf(original));
  t.strictSame(await imbalance(copy, 'brp2'), await imbalance(original, 'brp2'));
  t.match(stdout, /^ {2}brp2: \{.* country: 'NO'/m, 'one entry a line, and safe for YAML 1.1');
});

t.test('"market" generates a larger one, the same for a seed', async (t) => {
  const generate = async (seed) =>
    (await warmCli(['market', '--brps', '5', '--mgas', '30', '--seed', seed])).stdout;
  const text = await generate('1');
  t.strictSame([text === (await generate('1')), text === (await generate('2'))], [true, false]);
  const mock = await withMarket(t, text);
  t.equal(Object.values(await partiesOf(mock)).filter(({ roles }) => roles.includes('A08')).length, 3 + 5);
  t.equal((await post(mock.infsUrl, await example(mock, 'IM', '?user=brp-5'))).status, 200);
  matches(t, await warmCli(['market', '--brps', 'many']), {
    code: 1,
    stderr: /--brps: must be a whole number/,
  });
});
