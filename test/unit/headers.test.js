import t from 'tap';
import { headerLines, headersIn } from '#src/journal/headers.js';
import { lacks } from '../support/match.js';

const kept = (...raw) => headersIn(headerLines(raw));

t.test('a secret is masked by the name of its header, or by its place in a URL', async (t) => {
  for (const [name, value, shown] of [
    ['Authorization', 'Bearer hunter2', 'Bearer ********'],
    ['Authorization', 'hunter2 brp1', '********'],
    ['Proxy-Authorization', 'basic aHVudGVyMg==', 'basic ********'],
    ['Ocp-Apim-Subscription-Key', 'hunter2', '********'],
    ['X-PASSWORD', '"hunter2', '********'],
    ['Set-Cookie', 'id=hunter2; Path=/', '********'],
    [
      'Referer',
      'http://me:hunter2@host/?access_token=hunter2&a=1',
      'http://me:********@host/?access_token=********&a=1',
    ],
    ['X-Login', 'user=me; password=hunter2', 'user=me; password=********'],
    ['WWW-Authenticate', 'Basic realm="a"', 'Basic realm="a"'],
    ['SOAPAction', '"urn:a"', '"urn:a"'],
    ['Authorization', '', ''],
  ])
    t.strictSame(
      kept(name, value, 'Host', 'h'),
      [
        { name, value: shown },
        { name: 'Host', value: 'h' },
      ],
      name,
    );
});

t.test('long headers are cut, after they are masked', async (t) => {
  lacks(t, kept('Referer', `${'x'.repeat(1980)}://me:hunter2${'2'.repeat(50)}@host`)[0].value, 'hunter2');
  const many = kept(
    ...Array(10)
      .fill(['A', 'x'.repeat(3000)])
      .flat(),
  );
  t.strictSame(many.map(({ value }) => value.length).slice(0, -1), [2001, 2001, 2001, 2001]);
  t.match(many.at(-1).value, /^6 more/);
});
