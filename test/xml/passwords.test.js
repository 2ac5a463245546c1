import t from 'tap';
import { escape, example, post, upload } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { PASSWORD, control, serve } from '../support/mock.js';
import { biti } from '../support/reports.js';

const SECRET = 'Hemlig1!';

t.test('no password reaches a reply, the journal, a stored message or the log', async (t) => {
  const mock = await serve(t);
  const request = (await example(mock, 'ARE')).replace(PASSWORD, SECRET);
  const manyAttributes = Array.from({ length: 20 }, (_, n) => ` xmlns:p${n}="urn:${'x'.repeat(40)}"`).join(
    '',
  );
  const bodies = [
    request,
    request.replace('<wsse:Password', `$&${manyAttributes} Id="a>b"`),
    request.replaceAll('wsse', 'w'.repeat(200)),
    request.replace(SECRET, `a&${SECRET};`),
    request.replace(SECRET, '<Hemlig>'),
    request.slice(0, request.indexOf(SECRET) + 7),
    escape(escape(request)),
    Buffer.from(`\ufeff${request}`, 'utf16le'),
    Buffer.from(`ignored${Buffer.from(request, 'utf16le').toString('latin1')}`, 'latin1'),
    JSON.stringify({ username: 'brp1', password: SECRET }),
  ];
  const seen = [];
  const note = ({ text, explanation }) => seen.push(text, explanation);
  for (const body of bodies) for (const url of [mock.infsUrl, mock.msgsUrl]) note(await post(url, body));

  const stored = await upload(mock, 'brp1', biti().replace('<Period>', `<Password>${SECRET}</Password>$&`));
  const { body: message } = await control(mock, 'GET', `/messages/inbound/${stored.messageId}`);
  matches(t, message.content, containing('<Password>********</Password>'));
  note(stored);

  for (const yaml of [`password: *${SECRET}`, `password: |${SECRET}`, `{ password: a,${SECRET} }`]) {
    const { status, body } = await control(mock, 'PATCH', '/market', `users:\n  brp1:\n    ${yaml}`);
    t.equal(status, 400);
    seen.push(body);
  }

  const { body: journal } = await control(mock, 'GET', '/journal?bodies=true');
  t.equal(journal.entries.length, 2 * bodies.length + 1);
  mock.child.kill();
  const everything = JSON.stringify([seen, message, journal, await mock.ended]).replaceAll('\\u0000', '');
  t.strictSame(everything.match(/.{0,80}Hemlig/g), null);
});
