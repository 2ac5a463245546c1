// Repeated points are read as they are parsed, and are left out of the tree. Nothing that is told may show it.
import { inspect } from '#src/services/msgs/reading/inspect.js';
import fc from 'fast-check';
import t from 'tap';
import { matches } from '../support/match.js';
import { biti, repeat } from '../support/reports.js';

/** A comment takes a document to the other parser, which starts over if the comment comes late. */
const ENDINGS = ['', '<!-- end -->'];
const STRAYS = repeat(10).map((_, index) => `Stray${index}`);

const point = fc.record({ Qty: fc.nat(999), stray: fc.option(fc.constantFrom(...STRAYS)) });
const documentOf = (series, ending) =>
  series.reduce(
    (xml, points) =>
      xml.replace(
        '<Period/>',
        /<Period>[^]*<\/Period>/.exec(
          biti({ values: points.map(({ Qty, stray }) => ({ Qty, ...(stray && { [stray]: 1 }) })) }),
        )[0],
      ),
    biti({ series: series.map(() => ({ periods: '<Period/>' })) }),
  ) + ending;

t.test('every point is read, and each unknown element is found where it first occurs', async (t) => {
  const series = fc.array(fc.array(point, { minLength: 1, maxLength: 40, size: 'max' }), {
    minLength: 1,
    maxLength: 3,
  });
  for (const [given, ending] of fc.sample(fc.tuple(series, fc.constantFrom(...ENDINGS)), {
    seed: 1,
    numRuns: 40,
  })) {
    const xml = documentOf(given, ending);
    const { document, ignored } = await inspect(xml, {});
    const periods = document.series.map(({ periods }) => periods[0]);
    t.strictSame(
      {
        values: periods.map(({ columns }) => [...columns.Qty]),
        strays: periods.map(({ columns, positions }) => [
          ...(columns.Stray0 ?? repeat(positions.length, NaN)),
        ]),
        positions: periods.map(({ positions }) => [...positions]),
        offsets: periods.flatMap(({ offsets }) => [...offsets]),
        ignored: ignored.map(({ offset }) => offset),
      },
      {
        values: given.map((points) => points.map(({ Qty }) => Qty * 1e6)),
        strays: given.map((points) => points.map(({ stray }) => (stray === 'Stray0' ? 1e6 : NaN))),
        positions: given.map((points) => points.map((_, index) => index + 1)),
        offsets: [...xml.matchAll(/<Interval>/g)].map(({ index }) => index),
        ignored: STRAYS.map((name) => xml.indexOf(`<${name} `))
          .filter((at) => at >= 0)
          .sort((a, b) => a - b),
      },
    );
  }
});

t.test('a mistake in a late point, or after the points, is explained at its own place', async (t) => {
  const good = biti({ values: repeat(96, 5).with(70, 7) });
  const mistakes = [
    ['<Qty v="7"/>', '<Qty v="7,5"/>', /^Qty is "7,5"/],
    ['</Period>', '<Resolution v="PT1H"/></Period>', /only one Resolution/],
  ];
  for (const ending of ENDINGS) {
    for (const [right, wrong, explanation] of mistakes) {
      const { refusal } = await inspect(good.replace(right, wrong) + ending, {});
      matches(t, refusal, { explanation, where: good.indexOf(right) });
    }
  }
});
