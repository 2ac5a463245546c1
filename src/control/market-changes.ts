import { InputError } from '../input/input-error.js';
import type { Problem } from '../input/input-error.js';
import { valueAtPath } from '../input/source.js';
import type { Source } from '../input/source.js';
import { listOf } from '../text/suggest.js';
import type { MarketPatch } from '../market/market-file.js';
import type { Sandbox } from '../sandbox/sandbox.js';

/** Table 2 of the Communication Guidelines. */
const SPECIAL = `!@#$%^&*_+.,;:?~-()/|<>'{}[]`;

const PASSWORD_RULES: [wanted: string, isMet: (password: string) => boolean][] = [
  ['at least 8 characters', (password) => [...password].length >= 8],
  ['a capital letter', (password) => /\p{Lu}/u.test(password)],
  ['a number', (password) => /\d/.test(password)],
  [
    `one of the special characters ${SPECIAL}`,
    (password) => [...SPECIAL].some((it) => password.includes(it)),
  ],
];

function* leavesOf(value: unknown, path: string[] = []): Iterable<[path: string[], value: unknown]> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) yield [path, value];
  else for (const [key, inner] of Object.entries(value)) yield* leavesOf(inner, [...path, key]);
}

/** The rules are eSett's, so they do not hold for the logins of a party's own servers. */
function weakness(path: string[], value: unknown): string | undefined {
  if (path.at(-1) !== 'password' || typeof value !== 'string') return undefined;
  if (path[0] === 'parties' && path.at(-2) === 'outgoing') return undefined;
  const lacking = PASSWORD_RULES.filter(([, isMet]) => !isMet(value)).map(([wanted]) => wanted);
  return lacking.length > 0 ? `needs ${listOf(lacking, 'and')}` : undefined;
}

/** Changes the market as the Online Service would. Throws an InputError, and changes nothing, if it may not. */
export function changeMarket(sandbox: Sandbox, patch: Source<MarketPatch>): void {
  const problems: Problem[] = [];
  for (const [path, value] of leavesOf(patch.data)) {
    // The scenario lies over these changes, so this one would seem to do nothing.
    const isHidden = sandbox.scenario.scenarios.some(
      ({ data }) => valueAtPath(data.market, path) !== undefined,
    );
    const message = isHidden
      ? 'is set by the scenario, which wins. Change or clear the scenario first'
      : weakness(path, value);
    if (message) problems.push(patch.problem(path, message));
  }
  if (problems.length > 0) throw new InputError(problems);
  sandbox.changeMarket(patch);
}
