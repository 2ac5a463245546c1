import { oneLine } from '../journal/describe.js';
import type { Check } from './verdict.js';

export function detailsOf({ message, nearest }: Check): string[] {
  const lines = nearest.map(({ request, differences }) => {
    const fields = differences.map(
      ({ field, expected, actual }) => `${field} was ${actual}, not ${expected}`,
    );
    return `  ${request}${fields.length > 0 ? ` (${fields.join('; ')})` : ''}`;
  });
  return [message, ...lines].map(oneLine);
}

/** The rules that never fired, and then each check with why it failed, as lines. */
export function describeChecks(checks: readonly Check[], unfiredRules: readonly Check[]): string[] {
  const unfired = unfiredRules.flatMap((rule) => {
    const [message, ...nearest] = detailsOf(rule);
    return [`${oneLine(rule.name)}: ${message}`, ...nearest];
  });
  const verdicts = checks.flatMap((check) => [
    `${check.passed ? 'ok  ' : 'FAIL'} ${oneLine(check.name)}`,
    ...(check.passed ? [] : detailsOf(check).map((line) => `     ${line}`)),
  ]);
  return [...unfired, ...verdicts];
}
