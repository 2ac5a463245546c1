import fc from 'fast-check';
import t from 'tap';
import { redactPasswords } from '../../build/text/redact.js';
import { holds } from '../support/property.js';

const MASK = '********';

t.test('the password goes, and the rest stays', async (t) => {
  const namespaces = Array.from({ length: 30 }, (_, n) => ` xmlns:p${n}="urn:${'x'.repeat(40)}"`).join('');
  const cases = [
    ['<w:Password Type="a#PasswordText">', 'Zq', '</w:Password><Nonce>n</Nonce>'],
    [`<Password${namespaces} u:Id='a>b'\n>`, 'Zq', '</Password>'],
    [`<${'å'.repeat(300)}:Password>`, 'Zq', `</${'å'.repeat(300)}:Password>a`],
    ['<Password>', '<![CDATA[a</Password>Zq]]><!--</Password>-->Zq', '</Password>a'],
    ['<Password>', '&lt;/Password&gt;Zq', '</Password>a'],
    ['<Password>', '<Password>a</Password>Zq', '</Password>a'],
    ['<Password>', 'Zq</Pasword>', '</UsernameToken>a'],
    ['<Password', ' Type="a"Zq', '</Password>a'],
    ['<Password', ' Type="a>Zq', '</Password><a b="c">'],
    ['<Password', ' value="Zq"/>', '</UsernameToken>a'],
    ['<Password/>', 'Zq', '</Password>a'],
    ['< w:Password>', 'Zq', '</w:Password>a'],
    ['w:Password Type="a">', 'Zq', '</w:Password>a'],
    ['<UserPassword>', 'Zq</UserPassword>', '</UsernameToken>a'],
    ['<w:PasswordText>', 'Zq</w:PasswordText>', '</UsernameToken>a'],
    ['<Token password="', 'Zq', '"/>'],
    ['{"password": "', 'a\\"Zq', '", "b": 1}'],
    ["password: '", "a''Zq", "'\nb: c"],
    ['password: ', 'a Zq', '\nb: c'],
    ['sftp://me:', 'a@Zq', '@example.org/a'],
  ];
  for (const [before, secret, after] of cases)
    t.equal(redactPasswords(before + secret + after), before + MASK + after);
  t.equal(
    redactPasswords('<Password>\na\n</Password>'),
    `<Password>${MASK}\n\n</Password>`,
    'lines are kept',
  );
  for (const text of ['<Password/>\n<a>b</a>', '<PasswordHint>a</PasswordHint>', 'http://a:80/b@c', 'a\0b'])
    t.equal(redactPasswords(text), text);
});

const replacing = (pattern, write) => (text) => text.replace(pattern, (it) => write(it.charCodeAt(0), it));
const NAMES = { '<': 'lt', '>': 'gt', '&': 'amp', '"': 'quot' };
const ESCAPES = [
  replacing(/[<&]/g, (_, it) => `&${NAMES[it]};`),
  replacing(/[<>&"]/g, (_, it) => `&${NAMES[it]};`),
  replacing(/[<>&"]/g, (code) => `&#${code};`),
  replacing(/[<>&"/]/g, (code) => `&#x${code.toString(16)};`),
  (text) => `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`,
];
const CARRIERS = [
  (text) => text,
  JSON.stringify,
  encodeURIComponent,
  (text) => replacing(/[<>&]/g, (code) => `\\u00${code.toString(16)}`)(JSON.stringify(text)),
  (text) => Buffer.from(text, 'utf16le').toString('latin1'),
  replacing(/[<>]/g, (_, it) => (it === '<' ? '+ADw-' : '+AD4-')),
];

t.test('however the XML is escaped, carried or cut off', async (t) => {
  const content = fc.constantFrom('Zq', 'a&amp;Zq', '\nZq\n', '<![CDATA[<Zq>]]>', '&lt;/Password>Zq', 'a>Zq');
  const tag = fc.constantFrom('Password', 'o:Password', 'ns-1:password');
  const attributes = fc.constantFrom('', ' ', ' Type="a"', '\n\tu:Id="a/>"', " xmlns:o='b'");
  const escapes = fc.array(fc.constantFrom(...ESCAPES), { maxLength: 3 });
  const inputs = [tag, attributes, content, escapes, fc.constantFrom(...CARRIERS), fc.nat(60)];
  holds(t, 'nothing of the password is left', inputs, (name, more, secret, layers, carry, cut) => {
    const xml = `<t><${name}${more}>${secret}</${name}></t>`;
    const text = carry(layers.reduce((inner, escape) => escape(inner), xml));
    return !/Z\0?q/.test(redactPasswords(text.slice(0, text.length - cut)));
  });
});
