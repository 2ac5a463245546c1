import fc from 'fast-check';
import t from 'tap';
import { matches } from '../support/match.js';
import { edifactSessions } from '../channels/edifact-session.js';
import { interchange, isWellFormed, message, profile } from '../channels/interchange.js';

t.setTimeout(240_000);
const open = edifactSessions(t);
const GOOD = interchange();

t.test('years of values are stored, and listed a part at a time', async (t) => {
  const { send, series } = await open(t, { gates: false });
  // 2020 to 2025 have 2,192 days.
  const years = profile({ period: '202001010000202601010000', quantities: Array(2192 * 96).fill('1') });
  t.equal(
    (await send(interchange([message(years)]).replace('60:806', '15:806'))).verdict,
    'CONTRL 1, APERAK 312 100',
  );
  matches(t, await series(), { error: /More than 200000 values/ });
  t.equal((await series('?period=2025-10-26'))[0].values.length, 100);
});

t.test('whatever is done to an interchange, the answers are valid and it is all or nothing', async (t) => {
  const { mock, send, series } = await open(t);
  const piece = fc.oneof(
    fc.constantFrom(
      '',
      "'",
      '+',
      ':',
      '?',
      '\n',
      '\0',
      'ÿ',
      '-',
      '9'.repeat(40),
      "UNT+2+1'",
      "IDE+24+X'",
      "SEQ++1'",
      "UNH+1'",
    ),
    fc.string({ maxLength: 3 }),
  );
  const place = fc.noBias(fc.integer({ min: 3, max: GOOD.length }));
  const edit = fc.oneof(
    fc.tuple(place, fc.nat(3), piece),
    fc.tuple(place, fc.constant(1), fc.constantFrom(...'0139A')),
  );
  const seen = new Set();
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    await mock.reset();
    const text = edits.reduce((all, [at, drop, put]) => all.slice(0, at) + put + all.slice(at + drop), GOOD);
    const { entry, answers, verdict } = await send(text);
    seen.add(verdict.replace(/ (4\d|E\d\d|100).*/, ''));
    const stored = (await series()).flatMap(({ values }) => values).length;
    const isAccepted = entry.acknowledgement === 'accepted';
    return (
      entry.outcome !== 'TechnicalIssue' &&
      answers.every(({ content }) => isWellFormed(content)) &&
      (isAccepted ? stored === 2 : stored === 0 && entry.explanation.length > 0)
    );
  });
  await t.resolves(fc.assert(property, { seed: 9735, numRuns: 400 }));
  t.strictSame([...seen].sort(), [
    '',
    'CONTRL 1, APERAK 312',
    'CONTRL 1, APERAK 313',
    'CONTRL 1, UTILTS-ERR',
    'CONTRL 4',
  ]);
});
