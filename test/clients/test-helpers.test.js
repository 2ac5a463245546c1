import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf } from '../support/docs.js';
import { containing, matches } from '../support/match.js';
import { project } from '../support/project.js';

const [pytestLines, junitLines] = blocksOf('test-helpers.md', 'sh');
const namesIn = (junit) =>
  [...junit.matchAll(/<testcase classname="esett-mock" name="([^"]*)"/g)].map((it) => it[1]);

t.test('the pytest plugin', async (t) => {
  const { cwd, sh, read } = project(t);
  mkdirSync(join(cwd, 'tests'));
  writeFileSync(join(cwd, 'tests', 'conftest.py'), 'def pytest_configure():\n    print("own hook")');
  matches(t, await sh(pytestLines), { code: 0, stdout: /own hook[^]*3 passed in/ });

  writeFileSync(join(cwd, 'tests', 'test_docs.py'), blocksOf('test-helpers.md', 'python')[0]);
  const guarded = 'esett-mock exec --tls --token s3cret --junit out.xml -- python3 -m pytest';
  matches(t, await sh(guarded, { HTTPS_PROXY: 'http://127.0.0.1:1' }), { code: 0, stdout: /4 passed/ });
  t.ok(
    namesIn(read('out.xml')).includes(
      'tests/test_esett.py::test_waits_and_tries_again: It gets the data once',
    ),
  );

  writeFileSync(
    join(cwd, 'tests', 'test_wrong.py'),
    `import pytest
from test_esett import get_data
def test_wrong_currency(esett):
    get_data(esett.infs_url, esett.example("IM").replace("EUR", "USD"))
@pytest.mark.esett("esett-retry.yaml")
def test_never_asks(esett):
    pass
@pytest.mark.esett("rate-limits")
def test_misspelt(esett):
    pass
@pytest.mark.esett("rate-limit")
def test_takes_no_sandbox():
    pass
`,
  );
  const { code, stdout } = await sh('esett-mock exec --quiet -- python3 -m pytest tests/test_wrong.py');
  t.equal(code, 1);
  for (const words of [
    '3 failed, 1 error',
    'does not take the fixture',
    'Use EUR (Euro)',
    'No request came',
    'Did you mean "rate-limit"',
  ])
    matches(t, stdout, containing(words), words);
});

t.test('the JUnit extension', async (t) => {
  const { cwd, sh, read } = project(t);
  const [init, line] = junitLines.trim().split('\n');
  t.equal((await sh(init)).code, 0);
  const tests = join(cwd, 'src', 'test', 'java', 'esett');
  const imports = 'package esett; import org.junit.jupiter.api.*;';
  writeFileSync(join(tests, 'ImbalanceTest.java'), imports + blocksOf('test-helpers.md', 'java')[0]);
  writeFileSync(
    join(tests, 'Wrong.java'),
    `${imports} import java.net.http.*;
    @Esett class Wrong {
      @Test void wrongCurrency(Esett.Sandbox esett) throws Exception {
        var request = HttpRequest.newBuilder(java.net.URI.create(esett.infsUrl())).header("Content-Type", "application/soap+xml")
          .POST(HttpRequest.BodyPublishers.ofString(esett.example("IM").replace("EUR", "USD"))).build();
        Assertions.assertEquals(200, Esett.Sandbox.httpClient().send(request, HttpResponse.BodyHandlers.discarding()).statusCode());
      }
      @Test @Esett("esett-retry.yaml") void neverAsks(Esett.Sandbox esett) {}
      @Test @Esett("rate-limit") void takesNoSandbox() {}
      @Test @Esett("rate-limits") void misspelt(Esett.Sandbox esett) {}
    }`,
  );
  // Maven would fetch its plugins, so JUnit's own launcher stands in for it.
  const jars = [
    'junit-jupiter-api',
    'junit-jupiter-engine',
    'junit-platform-commons',
    'junit-platform-console',
  ]
    .concat(
      'junit-platform-engine',
      'junit-platform-launcher',
      'junit-platform-reporting',
      'opentest4j',
      'picocli',
    )
    .concat('apiguardian-api', 'opentest4j-reporting-events', 'opentest4j-reporting-schema')
    .map((name) => `/usr/share/java/${name}.jar`);
  const path = ['classes', 'src/test/resources', ...jars].join(':');
  const launch = (what) =>
    `java -cp ${path} org.junit.platform.console.ConsoleLauncher --disable-ansi-colors ${what}`;
  const compiled = await sh(
    `javac --release 11 -Xlint:all,-path -Werror -cp ${path} -d classes ${tests}/*.java`,
  );
  matches(t, compiled, { code: 0, stderr: '' });

  const passing = line.replace(
    '-- mvn test',
    `--tls --token s3cret --junit out.xml -- ${launch('-p esett')}`,
  );
  matches(t, await sh(passing), { code: 0, stdout: /\s4 tests successful/ });
  t.ok(
    namesIn(read('out.xml')).includes('esett.EsettContractTest.waitsAndTriesAgain: It gets the data once'),
  );

  const { code, stdout, stderr } = await sh(`esett-mock exec --quiet -- ${launch('-c esett.Wrong')}`);
  t.equal(code, 1);
  for (const words of [
    '4 tests failed',
    'No request came',
    'takes no Esett.Sandbox',
    'Did you mean "rate-limit"',
  ])
    matches(t, stdout, containing(words), words);
  t.match(stderr, /wrongCurrency.* failed. esett-mock: 1 request, 1 refused[^]*Use EUR \(Euro\)/);
});

t.test('init overwrites nothing, and writes nothing if it cannot write all', async (t) => {
  const { cwd, sh, read } = project(t);
  mkdirSync(join(cwd, 'tests'));
  writeFileSync(join(cwd, 'tests', 'test_esett.py'), 'mine');
  matches(t, await sh('esett-mock init pytest'), { code: 1, stderr: /test_esett.py: exists/ });
  t.strictSame([read('tests/test_esett.py'), existsSync(join(cwd, 'tests', 'conftest.py'))], ['mine', false]);
  matches(t, await sh('esett-mock init junit a; esett-mock init JUnit a'), {
    code: 0,
    stdout: /there already/,
  });
  matches(t, await sh('esett-mock init pytests'), { code: 1, stderr: /Did you mean "pytest"/ });
});
