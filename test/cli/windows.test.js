// What only Windows needs, as far as it can be tested anywhere. test/platforms runs the rest.
import { join } from 'node:path';
import t from 'tap';
import { curlLine } from '#src/cli/curl-line.js';
import { expandWildcards } from '#src/cli/wildcards.js';
import { folder } from '../support/mock.js';

t.test("the banner's request is quoted for cmd.exe and PowerShell", async (t) => {
  const request = { from: 'https://a/from', to: 'https://a/to', token: 'T', caFile: "C:\\O'Neil A\\ca.pem" };
  const curl = `curl.exe -sS --cacert "C:\\O'Neil A\\ca.pem" --ssl-no-revoke`;
  t.equal(
    curlLine(request, 'win32'),
    `${curl} -H "Authorization: Bearer T" https://a/from | ${curl} -H "Content-Type: application/soap+xml" --data-binary "@-" https://a/to`,
  );
});

t.test('wildcards match whole names, in any case', async (t) => {
  const names = ['a.xml', 'a.xml.bak', 'axml', 'b (1).XML', 'å.xml'];
  const root = folder(t, Object.fromEntries(names.map((name) => [name, ''])));
  for (const [pattern, expected] of [
    ['*.xml', ['a.xml', 'b (1).XML', 'å.xml']],
    ['?.xml', ['a.xml', 'å.xml']],
    ['b (?).*', ['b (1).XML']],
    ['*.edi', ['*.edi']],
    ['missing/*.xml', ['missing/*.xml']],
    ['plain.xml', ['plain.xml']],
  ]) {
    const paths = expected.map((name) => join(root, name));
    t.strictSame(expandWildcards(join(root, pattern)), paths, pattern);
  }
});
