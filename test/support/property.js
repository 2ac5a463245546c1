import fc from 'fast-check';

/**
 * One assertion: `rule` neither returns false nor throws for any of the inputs, which are the same on every run.
 * A failure shows the smallest input that breaks the rule.
 */
export function holds(t, name, arbitraries, rule) {
  t.currentAssert = holds;
  const seed = Number(process.env.FUZZ_SEED ?? 1);
  const result = fc.check(fc.property(...arbitraries, rule), { seed, numRuns: 200 });
  return t.notOk(result.failed, name, {
    report: fc.defaultReportMessage(result),
    cause: result.errorInstance?.message,
  });
}
