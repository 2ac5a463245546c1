import t from 'tap';
import { blocksOf, pageOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { NOW, control, folder, run, start } from '../support/mock.js';
import { DUE, FORTNIGHT, subscribing } from './support.js';

const mock = await start(t);
const PAGE = 'data-packages.md';

/** The Handbook's Table 33, without the four packages that have no known layout. */
const TABLE_33 = {
  brp1: 'ACR BICO BIT IM MIM MPR PRP PXT REC REP REP_MFRR RPM',
  bsp1: 'ACR CRE REP REP_MFRR',
  dso1: 'MGCO MGX MIM MPR REC REC_LOSSES RPM',
  re1: '',
  'tso-fi': '',
};

t.test('each role has the packages of Table 33, as the page says', async (t) => {
  const rows = [...pageOf(PAGE).matchAll(/^\| `([A-Z_]+)` +\| (.*?) +\| (.*?) +\|/gm)];
  for (const [party, role] of [
    ['brp1', 'BRP'],
    ['bsp1', 'BSP'],
    ['dso1', 'DSO'],
    ['re1', 'RE'],
    ['tso-fi', 'TSO'],
  ]) {
    const { packages } = (await control(mock, 'GET', `/parties/${party}/packages`)).body;
    t.equal(
      packages
        .map(({ code }) => code)
        .sort()
        .join(' '),
      TABLE_33[party],
    );
    t.strictSame(
      packages.map(({ code, name }) => [code, name]),
      rows.filter((row) => row[3].includes(role)).map((row) => row.slice(1, 3)),
    );
  }
});

t.test('the route says what comes next', async (t) => {
  const box = await mock.sandbox({ clock: { now: NOW, frozen: true }, ...subscribing({ dso4: ['REC'] }) });
  const { next, period, packages } = (await control(box, 'GET', '/parties/dso4/packages')).body;
  t.strictSame([next, period], [DUE, FORTNIGHT]);
  matches(t, packages.slice(1, 3), [
    { code: 'REC', subscribed: true, series: 2 },
    { code: 'REC_LOSSES', subscribed: false, series: 0 },
  ]);
  matches(t, await control(box, 'GET', '/parties/brp9/packages'), { status: 404, body: { error: /brp1/ } });
});

t.test('a package that a party cannot have is refused, with its place', async (t) => {
  const box = await mock.sandbox();
  for (const [party, name, message] of [
    ['bsp1', 'IM', /IM \(Imbalance\) is for the role A08 \(BRP\).* can have REP, REP_MFRR, ACR and CRE/],
    ['re1', 'Consumption', /Only BRPs, BSPs and DSOs/],
    ['brp1', 'FRR-A prices', /does not model eSett's package of aFRR prices/],
    ['bsp1', 'Regulation imbalance', /does not model/],
    ['bsp1', 'Compensation per subtype', /does not model/],
    ['brp1', 'Production Ramp', /does not model/],
    ['brp1', 'Aggregated consumption per BRP and MBA', /does not model eSett's generic packages/],
    ['brp1', 'Load Profile per MGA', /does not model eSett's UTILTS packages/],
    ['brp1', 'PXF', /PXF \(PX market flows\) is a flow, and no data package/],
    ['brp1', 'Imbalanse', /Did you mean "Imbalance"/],
  ]) {
    const body = `parties:\n  ${party}:\n    packages:\n      - ${name}\n`;
    matches(t, await control(box, 'PATCH', '/market', body), {
      status: 400,
      body: { problems: [{ field: `parties.${party}.packages[0]`, line: 4, message }] },
    });
  }
  t.notMatch((await control(box, 'GET', '/market.yaml')).body, /packages/);
});

t.test('a market in YAML or CSV takes codes and names', async (t) => {
  const parties =
    'id;packages\r\nbrp1;IM rec\r\nbrp2;Imbalance prices, Production plan\r\ndso1;Merged production\r\n';
  const files = {
    'parties.csv': `\uFEFF${parties}`,
    'market.yaml': `extends: default
parties:
  brp1: { packages: [imbalance, REC] }
  brp2: { packages: [REP, production-plan] }
  dso1: { packages: [Merged production] }`,
  };
  for (const market of [
    `${folder(t, files)}/market.yaml`,
    { extends: 'default', csv: { parties: files['parties.csv'] } },
  ]) {
    const { brp1, brp2, dso1 } = (await control(await start(t, { market }), 'GET', '/market')).body.parties;
    t.strictSame([brp1.packages, brp2.packages, dso1.packages], [['IM', 'REC'], ['REP', 'PRP'], ['MPR']]);
  }
});

t.test('an expectation of a package says what is missing', async (t) => {
  const expect = [{ delivered: { party: 'brp1', dataFlow: 'REP' } }];
  const box = await mock.sandbox({ expect, ...subscribing({ brp1: ['IM'], brp2: ['REP'] }) });
  matches(t, await box.warnings(), [
    { message: /brp1 does not subscribe to the data package REP or REP_MFRR/ },
  ]);
  matches(t, (await box.verify()).checks, [{ passed: false, message: /clock passes 13:00/ }]);
});

const hasCurl = await run('sh', ['-c', 'curl --version']).then(
  ({ code }) => code === 0,
  () => false,
);

t.test("the page's commands print what it says", { skip: !hasCurl && 'needs sh and curl' }, async (t) => {
  const { url } = await mock.sandbox({ clock: { now: NOW } });
  const script = blocksOf(PAGE, 'sh')[0].replace('http://127.0.0.1:8480', url);
  matches(t, await run('sh', ['-e', '-c', script], { cwd: folder(t) }), {
    code: 0,
    stdout: blocksOf(PAGE, 'text')[0],
  });
});
