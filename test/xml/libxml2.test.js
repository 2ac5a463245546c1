import { join } from 'node:path';
import t from 'tap';
import { findViolation } from '../../build/xml/libxml2.js';
import { upload } from '../support/client.js';
import { NOW, ROOT, control, folder, serve, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

const LIST = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="list"><complexType><sequence>
  <element name="n" type="int" maxOccurs="unbounded"/></sequence></complexType></element></schema>`;

t.test("libxml2's private module works as the mock expects", async (t) => {
  const file = join(folder(t, { 'list.xsd': LIST }), 'list.xsd');
  const check = (xml, scope = {}) => findViolation(xml, file, scope);
  const notAnInt = (value, ...path) => ({
    message: `Element 'n': '${value}' is not a valid value of the atomic type 'xs:int'.\n`,
    path,
  });
  t.equal(await check('<list><n>1</n></list>'), undefined);
  t.strictSame(await check('<list>\n<n>å</n>\n<n>b</n></list>'), notAnInt('å', 0), 'the first error');
  t.strictSame(
    await check('<list><n>1</n><!-- c --><x/><n>a</n></list>', { ignored: new Set(['x']) }),
    notAnInt('a', 1),
  );
  t.strictSame(
    await check('<a>text<b/><!-- c --><d>\n<list><n>e</n></list></d></a>', { path: [1, 0] }),
    notAnInt('e', 1, 0, 0),
    'a path counts elements alone',
  );
  const ignored = new Set(['x', 'y']);
  t.equal(await check('<list><x><x/><y><x/></y></x><n>1<y/></n><x/></list>', { ignored }), undefined);
  t.strictSame(await check(`<list><n>a</n>${'<n/>'.repeat(25_000)}</list>`), notAnInt('a', 0), 'many errors');
  t.equal(await check('<list><n>1</n></list>'), undefined);
});

const withNote = (note) => biti().replace('<ScheduleTimeSeries>', `${note}$&`);

t.test('unknown elements are passed over, however they nest', async (t) => {
  const mock = await start(t);
  for (const note of ['<A><A>a</A><A>b</A></A>', '<A><B><A/></B></A><B><A><B/></A></B>']) {
    const { reasons, findings } = await upload(mock, 'brp1', withNote(note));
    t.strictSame(reasons, ['A01']);
    t.match(findings, /\bA\b/);
  }
  t.strictSame((await upload(mock, 'brp1', biti())).reasons, ['A01']);
});

t.test('a trap in libxml2 harms no other request', async (t) => {
  const preload = JSON.stringify(join(ROOT, 'test', 'support', 'damage-libxml2.cjs'));
  const mock = await serve(t, [], { env: { NODE_OPTIONS: `--require ${preload}` } });
  await control(mock, 'PUT', '/scenario', { clock: { now: NOW, frozen: true } });
  for (const [thread, padding] of [
    ['the main thread', ''],
    ['a worker', ' '.repeat(100_000)],
  ]) {
    const send = (comment = '') => upload(mock, 'brp1', withNote(comment + padding));
    const trapped = await send('<!--trap now-->');
    t.equal(trapped.fault, 'TechnicalIssue', thread);
    t.match(trapped.explanation, /out of bounds|table index|null function/);
    t.strictSame((await send()).reasons, ['A01']);
    t.strictSame((await send('<!--trap later-->')).reasons, ['A01']);
    t.strictSame((await send()).reasons, ['A01'], 'the request that meets the damage is tried again');
  }
});
