import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { fuzzOptions } from '../support/damage.js';
import { damagedXml, readByLibxml2, readByMock } from '../support/xml-oracle.js';

const options = fuzzOptions(30_000);

function compare(t, inputs) {
  const verdicts = new Set();
  const property = fc.property(fc.noBias(inputs), (xml) => {
    const tree = readByMock(xml);
    verdicts.add(tree ? 'read' : 'refused');
    deepStrictEqual(tree, readByLibxml2(xml));
  });
  t.doesNotThrow(() => fc.assert(property, options));
  t.strictSame([...verdicts].sort(), ['read', 'refused']);
}

t.test('the mock refuses what libxml2 refuses, and reads the rest alike', async (t) =>
  compare(t, damagedXml),
);

t.test('the two agree on what may name a namespace', async (t) => {
  const piece = fc.constantFrom(...'a1:/?#@[]%.-+ å|', '//', 'http://', 'urn:', '%41', '[::1]');
  compare(
    t,
    fc.array(piece, { maxLength: 7 }).map((pieces) => `<a xmlns="${pieces.join('')}"/>`),
  );
});
