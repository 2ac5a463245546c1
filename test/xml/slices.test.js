import { equal } from 'node:assert';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { findViolation } from '#src/xml/libxml2.js';
import { parseXml } from '#src/xml/parse.js';
import { Slicer } from '#src/xml/slices.js';
import { ROOT, TOMORROW } from '../support/mock.js';
import { biti, period, repeat } from '../support/reports.js';

const SCHEMA = join(ROOT, 'dist', 'schemas', 'schedule.xsd');

function slicesOf(xml, partLength) {
  const slicer = new Slicer(partLength);
  parseXml(xml, undefined, (...closed) => (slicer.note(...closed), false));
  return slicer.slices(xml);
}

t.test('a slice keeps one part of a run, and its last element', async (t) => {
  const [a, b, c, d, e] = [...'abcde'].map((letter) => `<p>${letter.repeat(letter === 'e' ? 1 : 93)}</p>`);
  t.strictSame(slicesOf(`<r><h/>${a}${b}${c}${d}${e}</r>`, 200), [
    `<r><h/>${e}</r>`,
    `<r><h/>${a}${b}${e}</r>`,
    `<r><h/>${c}${d}${e}</r>`,
  ]);
});

t.test('a document is valid exactly when all its slices are', async (t) => {
  const changes = [
    (line) => line,
    (line) => `${line}<!-- saxes starts over -->`,
    (line) => `${line}text`,
    (line) => `${line}<Resolution v="PT15M"/>`,
    (line) => line.replace(/ v=/, ' w='),
    (line) => line.replace('<Interval>', '<Interval xmlns="other">'),
    (line) => line.replace(/<\w+ v=[^>]*>/, ''),
    (line) => line.replace(/<\w+ v=[^>]*>/, '$&$&'),
  ];
  const lengths = fc.array(fc.constantFrom(1, 3, 40, 400), { minLength: 1, maxLength: 3 });
  const shapes = fc.array(lengths, { minLength: 2, maxLength: 4 });
  const verdicts = new Set();
  const check = async (shape, change, at) => {
    const series = shape.map((counts) => ({
      periods: counts.map((count) => period(TOMORROW, repeat(count, 5))).join('\n'),
    }));
    const lines = biti({ series }).split('\n');
    const index = 2 + (at % (lines.length - 3));
    const xml = lines.with(index, change(lines[index])).join('\n');
    const slices = slicesOf(xml, 8000);
    if (!slices) return;
    let isValid = true;
    for (const slice of slices) isValid &&= !(await findViolation(slice, SCHEMA, {}));
    equal(isValid, !(await findViolation(xml, SCHEMA, {})));
    verdicts.add(isValid);
  };
  const property = fc.asyncProperty(shapes, fc.constantFrom(...changes), fc.noBias(fc.nat()), check);
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 50 }));
  t.equal(verdicts.size, 2);
});

t.test("no document's schema counts elements past one, or compares them", async (t) => {
  const folder = join(ROOT, 'src', 'documents');
  for (const name of readdirSync(folder, { recursive: true }).filter((it) => it.endsWith('.xsd')))
    t.notMatch(
      readFileSync(join(folder, name), 'utf8'),
      /Occurs="([2-9]|\d\d)|xs:(unique|key|ID)|(sequence|choice|group)[^>]*maxOccurs/,
      name,
    );
});
