import { isIPv6 } from 'node:net';
import { InputError } from '../input/input-error.js';
import { quote, suggest } from '../text/suggest.js';
import { DURATION_HINT, parseDuration } from '../time/duration.js';
import { TIME_HINT, parseInstant } from '../time/iso.js';
import type { MockOptions } from './options.js';

const MAX_IDLE_MS = 24 * 24 * 3_600_000;

type Check = [isValid: (value: unknown) => boolean, wanted: string];

const whole = (least: number, most: number): Check => [
  (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  `a whole number from ${least} to ${most}`,
];
const textThat = (test: (value: string) => boolean, wanted: string): Check => [
  (value) => typeof value === 'string' && test(value),
  wanted,
];
const port = whole(0, 65_535);
const path = textThat(Boolean, 'a path');
const flag: Check = [(value) => typeof value === 'boolean', 'true or false'];
const fileOrObject: Check = [
  (value) => [value].flat().every((item) => Boolean(item) && ['string', 'object'].includes(typeof item)),
  'a file or, from code, an object',
];

export const timeOf = (now: string | Date): number | undefined =>
  parseInstant(now instanceof Date ? (now.toJSON() ?? '') : String(now));

// Written by hand, so that a plain start need not load the schema library.
const CHECKS: Record<keyof MockOptions, Check> = {
  port,
  host: textThat(
    (value) => /^[\w.-]+$/.test(value) || isIPv6(value),
    'an IP address or a host name, such as 0.0.0.0',
  ),
  scenario: fileOrObject,
  market: fileOrObject,
  seed: whole(0, 2 ** 32 - 1),
  now: [(value) => timeOf(value as string) !== undefined, TIME_HINT],
  db: path,
  strict: flag,
  gates: flag,
  schemas: path,
  tls: flag,
  tlsCert: path,
  tlsKey: path,
  stateDir: path,
  token: textThat((value) => /^[!-~]{1,200}$/.test(value), 'up to 200 ASCII characters, without spaces'),
  publicUrl: textThat(
    (value) => /^https?:\/\/[^\s?#@"<>&\\]+$/.test(value) && URL.canParse(value),
    'a URL such as https://esett.test:8443',
  ),
  watch: flag,
  sftpPort: port,
  sftpLegacyKex: flag,
  smtpPort: port,
  amqpPort: port,
  maxSandboxes: whole(0, 10_000),
  sandboxIdle: textThat(
    (value) => (parseDuration(value) || Infinity) <= MAX_IDLE_MS,
    `${DURATION_HINT}, of at most 24 days`,
  ),
  log: [(value) => typeof value === 'function', 'a function'],
};

/** `nameOf` gives an option's name as its user wrote it. */
export function checkOptions(options: MockOptions, nameOf: (key: string) => string = String): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new InputError("The options must be an object, such as { scenario: 'rate-limit' }.");
  for (const [key, value] of Object.entries(options) as [keyof MockOptions, unknown][]) {
    const field = nameOf(key);
    if (!Object.hasOwn(CHECKS, key))
      throw new InputError({ field, message: `is not an option. ${suggest(key, Object.keys(CHECKS))}` });
    const [isValid, wanted] = CHECKS[key];
    if (value === undefined || isValid(value)) continue;
    const given =
      key !== 'token' && (typeof value === 'string' || typeof value === 'number')
        ? `, not ${quote(String(value))}`
        : '';
    throw new InputError({ field, message: `must be ${wanted}${given}` });
  }
  if (!options.tlsCert !== !options.tlsKey)
    throw new InputError(`${nameOf('tlsCert')} and ${nameOf('tlsKey')} go together`);
}
