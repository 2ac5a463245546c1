import { basename } from 'node:path';
import t from 'tap';
import { matches } from '../support/match.js';
import { control, folder, start } from '../support/mock.js';

/** As Excel saves them in Finland. Rows count as it shows them, with the title and the empty row. */
const sheet = (...rows) => `\uFEFF${rows.join('\r\n')}\r\n`;
const parties = (...rows) =>
  sheet(
    'Our parties',
    '',
    'id;code;codingScheme;roles;alternativeCode;alternativeCodingScheme;# note',
    ...rows,
  );

const FILES = {
  'parties.csv': parties(
    'sound;6430000000009;GS1;BRP;;;"a note\nof two lines"',
    'rounded;6,43008E+12;GS1;Retailer;;;',
    'slip;10YFI-1--------X;EIC;BRP;;;',
    'twin;TWIN;NFI;BRP;61300;NSE;',
  ),
  'users.csv': sheet('id;password;parties', 'idle;Passw0rd!;[]'),
  'rbrs.csv': sheet('id;retailer;mga;consumption', 'west;rounded;fi-west;sound'),
  'consumption.csv': sheet('id;mga;party;averageMw', 'west;fi-west;rounded;40,5', 'east;no-east;rounded;4'),
  'pxTrades.csv': sheet('id;remove', 'brp2-se4;true'),
  'settings.csv': sheet('balance', 'none'),
};

const placesOf = async (mock) =>
  (await mock.warnings()).map(({ code, file, field }) => `${code} ${basename(file ?? '')} ${field}`);

const PLACES = [
  'spreadsheet-code parties.csv row 5, column B ("code")',
  'invalid-code parties.csv row 6, column B ("code")',
  'shared-code parties.csv row 7, column E ("alternativeCode")',
  'no-brp consumption.csv row 3, column A ("id")',
  'no-effect users.csv row 2, column C ("parties")',
  'out-of-balance pxTrades.csv row 2, column A ("id")',
  'out-of-balance consumption.csv row 2, column A ("id")',
];

const log = [];
const mock = await start(t, { market: folder(t, FILES), log: (line) => log.push(line) });

t.test('each kind of warning names the file, the row and the column', async (t) => {
  t.strictSame(await placesOf(mock), PLACES);
  t.match(
    log.join('\n'),
    /parties\.csv: warning: row 5, column B \("code"\): "6,43008E\+12" is a long number that a spreadsheet has rounded/,
  );
});

t.test('a sandbox keeps each of them until it mends that one', async (t) => {
  const without = (...mended) => PLACES.filter((_, index) => !mended.includes(index));
  for (const [market, places] of [
    [{ users: { more: { password: 'Passw0rd!', parties: ['sound'] } } }, PLACES],
    [{ parties: { sound: { name: 'Sound Oy' } } }, PLACES],
    [{ users: { idle: { parties: ['sound'] } } }, without(4)],
    [{ parties: { rounded: { code: '0012345678905' } } }, without(0)],
    [{ consumption: { west: null } }, without(6)],
    [{ balance: 'auto' }, without(5, 6)],
  ])
    t.strictSame(await placesOf(await mock.sandbox({ market })), places, JSON.stringify(market));
  t.strictSame(await placesOf(mock), PLACES);
});

t.test('CSV in a request is placed by its row too', async (t) => {
  const csv = { parties: 'id,code,codingScheme,roles\nnew,7.08001E+12,GS1,BRP' };
  const { body } = await control(mock, 'POST', '/sandboxes', { market: { csv } });
  matches(t, body.warnings, [
    { code: 'spreadsheet-code', file: /market\.csv\.parties/, field: 'row 2, column B ("code")' },
  ]);
});

t.test('two codes that were rounded to the same are refused, with that as the cause', async (t) => {
  const files = { 'parties.csv': parties('a;6,43008E+12;GS1;BRP;;;', 'b;6,43008E+12;GS1;BRP;;;') };
  await t.rejects(
    start(t, { market: folder(t, files) }),
    /parties\.csv: row 4, column B .* also the code of "b"\. It is a long number that a spreadsheet has rounded/,
  );
});
