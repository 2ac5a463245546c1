import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { bodyText } from '#src/recorder/body-text.js';
import { Secrets } from '#src/recorder/secrets.js';
import { pathAt } from '#src/recorder/target.js';
import { holds } from '../support/property.js';

const secret = fc.stringMatching(/^Zq[A-Za-z0-9]{6,12}$/);
const ZIPS = [
  [undefined, (bytes) => bytes],
  [undefined, gzipSync],
  ['GZIP', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['gzip, br', (bytes) => brotliCompressSync(gzipSync(bytes))],
];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];
const PLACES = [
  (it) => `<o:Password Type="a#PasswordText">${it}</o:Password>`,
  (it) => `<Password><![CDATA[${it}]]></Password>`,
  (it) => `<o:BinarySecurityToken u:Id="a">${it}</o:BinarySecurityToken>`,
  (it) => `<Password>${it}</Password><Note>my ${it}</Note>`,
];

holds(
  t,
  'a request is saved without its password, however it was encoded and zipped',
  [secret, ...[ZIPS, ENCODINGS, PLACES].map((all) => fc.constantFrom(...all))],
  (password, [encoding, zip], encode, place) => {
    const { text } = bodyText(
      zip(encode(`<a>Åsa${place(password)}</a>`)),
      { 'content-encoding': encoding },
      true,
    );
    const saved = new Secrets().body(text);
    return saved.startsWith('<a>Åsa<') && saved.includes('********') && !saved.includes(password);
  },
);

t.test('a body that could hide a password is not saved', async (t) => {
  const xml = Buffer.from('<Password>secret</Password>');
  for (const [bytes, headers] of [
    [xml, { 'content-encoding': 'compress' }],
    [gzipSync(xml).subarray(0, 20), { 'content-encoding': 'gzip' }],
    [xml, { 'content-type': 'multipart/related; boundary=a' }],
    [xml, { 'content-type': 'text/xml; charset=x-unknown' }],
    [Buffer.from('V\x02\x0b\x01s\x04secret'), { 'content-type': 'application/soap+msbin1' }],
    [Buffer.from(xml.toString('base64')), {}],
  ])
    t.strictSame(Object.keys(bodyText(bytes, headers, true)), ['notSaved']);
});

t.test(
  'headers and queries keep only what is known to be plain, and an answer cannot give the rest away',
  async (t) => {
    const secrets = new Secrets();
    t.equal(
      secrets.url('/a;jsessionid=s1s1?mba=FI&t=to%20ken&bare&wsdl', ['mba']),
      '/a;jsessionid=********?mba=FI&t=********&********&wsdl',
    );
    t.strictSame(
      secrets.headers({
        authorization: `Basic ${btoa('me:Code')}`,
        cookie: 'a=crumb',
        'x-gateway': 'g',
        accept: '*/*',
      }),
      { authorization: '********', cookie: '********', 'x-gateway': '********', accept: '*/*' },
    );
    secrets.body('<Password>a&amp;b c</Password>');
    t.equal(
      secrets.body('<s:Code>Code, crumb, to ken and a&amp;b c are wrong</s:Code>', true),
      '<s:Code>********, ********, ******** and ******** are wrong</s:Code>',
    );
    t.equal(secrets.body('<Name v="Code"/>'), '<Name v="Code"/>', 'a short password does not spoil data');
  },
);

t.test("a client's path follows the target's, unless it repeats its end", async (t) => {
  const INFS = '/INFS/InformationService.svc';
  for (const [target, asked, sent] of [
    ['', `${INFS}?wsdl`, `${INFS}?wsdl`],
    ['/test/', INFS, `/test${INFS}`],
    [`/test${INFS}`, INFS, `/test${INFS}`],
    [INFS, '/?wsdl', `${INFS}?wsdl`],
    ['/opendata', '/EXP14/Prices', '/opendata/EXP14/Prices'],
    ['/opendata', '/opendata/EXP14/Prices', '/opendata/EXP14/Prices'],
  ])
    t.equal(pathAt(new URL(`https://localhost${target}`), asked), sent);
});
