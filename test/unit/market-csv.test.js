import t from 'tap';
import { parseYaml } from '#src/input/yaml-source.js';
import { readCsvMarket } from '#src/market/csv/read.js';
import { writeCsvMarket } from '#src/market/csv/write.js';
import { Market } from '#src/market/market.js';
import { joinMarkets, readMarket } from '#src/sandbox/load-market.js';
import { containing, lacks, matches } from '../support/match.js';

const read = (files) =>
  readCsvMarket(
    Object.entries(files).map(([name, text]) => ({ name, file: `${name}.csv`, read: () => text })),
    'folder',
  );
const entries = (section, ...lines) => read({ [section]: lines.join('\n') }).data[section];

function mistakeIn(files) {
  try {
    new Market(joinMarkets([read(files)]));
    return 'none';
  } catch (error) {
    return error.message;
  }
}

t.test('an å is the same letter in an id, however it is saved', async (t) => {
  const [whole, apart] = ['\u00e5bo', 'a\u030abo'];
  t.strictSame(entries('rbrs', 'id,retailer,consumption,Remarks', `${apart},${apart},${apart},checked`), {
    [whole]: { retailer: whole, consumption: whole },
  });
  t.strictSame(
    entries('users', 'id,password,parties', `${apart},${apart},${apart}`),
    { [apart]: { password: apart, parties: [whole] } },
    'but a login stays as it is',
  );
  await t.rejects(readMarket(parseYaml(`rbrs:\n  ${apart}: {}`)), /line 2: .* accent that is saved apart/);
});

t.test('cells hold text, numbers, lists and keys inside keys', async (t) => {
  t.strictSame(
    entries(
      'parties',
      'Our parties',
      'ID;Code;Coding scheme;ROLES;country;name;# owner;remove',
      ';;;;;;a note alone;',
      "a; '0123 ;GS1;BRP Retailer;;null;Anna;no",
      'b;0123;NFI;Balance responsible party, A46;;"""null""";;',
      'c;;;[];;[x];;',
      'd;;;;;;;TOSI',
    ),
    {
      a: { name: null, code: '0123', codingScheme: 'A10', roles: ['A08', 'A12'] },
      b: { name: 'null', code: '0123', codingScheme: 'NFI', roles: ['A08', 'A46'] },
      c: { name: '[x]', roles: [] },
      d: null,
    },
  );
  t.strictSame(entries('parties', 'id,channels.sftp.username,channels.sftp.password', 'a,me,=1+1').a, {
    channels: { sftp: { username: 'me', password: '=1+1' } },
  });
  t.strictSame(entries('borders', 'id;capacityMw;directCurrent', 'a;1 200,5;SANT').a, {
    directCurrent: true,
    capacityMw: 1200.5,
  });
  t.strictSame(entries('consumption', 'id,averageMw,#', 'a,1.234,"1,5"').a, { averageMw: 1.234 });
});

t.test('the rows of an id give its periods and its dated keys', async (t) => {
  t.strictSame(
    entries(
      'productionUnits',
      'id;mga;retailer;capacityMw;regulationObject;name;from;to',
      'a;north;re1;10;;Mill;1.1.2024;1.7.2024',
      'b;north;re1;5;;;2024-01-31T12:00Z;',
      'a;;re2;10;ro;;1.7.2024;1.1.2025',
      'a;;re2;12,5;ro;Mill;1 Mar 2025 0:00;',
    ),
    {
      a: {
        name: 'Mill',
        mga: 'north',
        retailer: [
          { id: 're1', to: '2024-07-01' },
          { id: 're2', from: '2024-07-01', to: '2025-01-01' },
          { id: 're2', from: '2025-03-01' },
        ],
        regulationObject: [
          { id: 'ro', from: '2024-07-01', to: '2025-01-01' },
          { id: 'ro', from: '2025-03-01' },
        ],
        capacityMw: [
          { value: 10, to: '2025-01-01' },
          { value: 12.5, from: '2025-03-01' },
        ],
        periods: [{ from: '2024-01-01', to: '2025-01-01' }, { from: '2025-03-01' }],
      },
      b: { mga: 'north', retailer: 're1', capacityMw: 5, from: '2024-01-31T12:00Z' },
    },
  );
  t.strictSame(entries('parties', 'id,roles,from,to', 'a,A08,,', 'a,A12,02/01/2025,12/31/2025').a.roles, [
    'A08',
    { role: 'A12', from: '2025-02-01', to: '2025-12-31' },
  ]);
  t.strictSame(entries('rbrs', 'id,consumption', 'a,brp2 to 2025-07-01; brp1 from 1.7.2025').a.consumption, [
    { id: 'brp2', to: '2025-07-01' },
    { id: 'brp1', from: '2025-07-01' },
  ]);
});

t.test('a mistake is placed at its file, row and column', async (t) => {
  const rbrs = 'id,retailer,mga,consumption,from,to\nx,re1,se-south,brp1,,2025-01-01\n';
  for (const [files, words] of [
    [{ party: 'id' }, 'party.csv: is not named for a section of the market. '],
    [{ rbrs: 'id', RBRS: 'id' }, 'RBRS.csv: holds the same section as rbrs.csv'],
    [{ mgas: 'id,dsoo\nx,y' }, 'row 1, column B ("dsoo"): is not a known column. Did you mean "dso"?'],
    [{ mgas: 'id,dso,DSO\nx,y,z' }, 'row 1, column C ("DSO"): is in the header twice'],
    [{ mgas: 'id,,dso\nx,y,z' }, 'row 1, column B: has values, and needs a heading'],
    [{ mgas: 'id,dso\n\n,dso1' }, 'mgas.csv: row 3, column A ("id"): is empty'],
    [{ mgas: 'id,dso\n__proto__,dso1' }, 'row 2, column A ("id"): cannot be used'],
    [{ mgas: 'id,dso\nmy grid,dso1' }, 'row 2, column A ("id"): an id has at most 30'],
    [{ mgas: 'id,dso\nx,dso1' }, 'row 2, column A ("id"): needs code, codingScheme and mba'],
    [{ parties: 'id,roles\nx,BRP Trader' }, 'parties.csv: row 2, column B ("roles"): "BRP Trader"'],
    [{ parties: 'id,remove\nre1,true' }, 'parties.csv: row 2, column A ("id"): is at odds with'],
    [{ rbrs: `${rbrs}x,,,brp9,2025-01-01,` }, 'rbrs.csv: row 3, column D ("consumption"): "brp9" is not in'],
    [{ rbrs: `${rbrs}x,,,brp2,2024-01-01,` }, 'row 3, column D ("consumption"): overlaps'],
    [{ rbrs: `${rbrs}x,re2,,brp2,2025-01-01,` }, 'row 3, column B ("retailer"): differs from row 2'],
    [{ rbrs: `${rbrs}x,,,,2026-01-01,2025-06-01` }, 'row 3, column F ("to"): must be later than from'],
    [
      { rbrs: `${rbrs}x,,,,01/02/2026,` },
      'column E ("from"): "01/02/2026" could be 2026-02-01 or 2026-01-02',
    ],
    [{ rbrs: `${rbrs}x,,,,1.2.2026 12:00,` }, 'column E ("from"): "1.2.2026 12:00" is not a date such as'],
    [
      { consumption: 'id;averageMw\nx;1,250' },
      'row 2, column B ("averageMw"): "1,250" could be 1250 or 1.25',
    ],
    [{ consumption: 'id,averageMw\nx,-5' }, 'row 2, column B ("averageMw"): must be at least 0'],
    [{ settings: 'extends,balance\ndefault,yes' }, 'settings.csv: row 2, column B ("balance"): "yes" is not'],
  ])
    matches(t, mistakeIn(files), containing(words));
});

t.test('no message shows a password', async (t) => {
  for (const users of [
    'acme,Hunter2,brp1',
    'id,password,parties\nacme,x,Hunter2,brp1',
    'id,password,parties\nacme,"Hunter2,brp1',
    'id,password,parties\nacme,Hunter2,brp1\nacme,Hunter22,brp1',
    `id,password,parties\nacme,${'Hunter2'.repeat(40)},brp1`,
  ]) {
    t.match(mistakeIn({ users }), /^users\.csv: row \d/);
    lacks(t, mistakeIn({ users }), 'Hunter2');
  }
});

t.test('a dated entry is written as rows, and text stays text', async (t) => {
  const dso = [
    { id: 'a', to: '2020-01-01' },
    { id: 'b', from: '2020-01-01' },
  ];
  const mgas = { x: { name: '=1+1', code: '007', dso, from: '2018-01-01' }, y: { dso, from: '2021-01-01' } };
  t.strictSame(writeCsvMarket({ mgas }, { extends: 'none', balance: 'none' })['mgas.csv'].split('\r\n'), [
    '\uFEFFid,name,code,dso,from,to',
    "x,'=1+1,'007,a,2018-01-01,2020-01-01",
    'x,,,b,2020-01-01,',
    'y,,,"a to 2020-01-01; b from 2020-01-01",2021-01-01,',
    '',
  ]);
});

t.test('spaces separate the codes of packages, and never their names', async (t) => {
  const file = (cell) => `id;packages\nbrp1;${cell}`;
  for (const [cell, codes] of [
    ['IM rec', ['IM', 'REC']],
    ['Imbalance prices', ['REP']],
    ['Production plan, MGA imbalance, IM REC', ['PRP', 'MIM', 'IM', 'REC']],
  ])
    t.strictSame(entries('parties', file(cell)).brp1.packages, codes);
  for (const [cell, message] of [
    ['Consumption imbalance', /row 2.*CIM.*no data package has that name/],
    ['IM, Production imbalance', /PIM.*no data package has that name/],
    ['Imbalance Consumption', /put commas between them/],
  ])
    matches(t, mistakeIn({ parties: file(cell) }), message);
});
