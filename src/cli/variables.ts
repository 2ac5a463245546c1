import type { Command } from 'commander';
import type { Warning } from '../input/warning.js';
import { nearest } from '../text/suggest.js';
import { variableOf } from './flags.js';

const PREFIX = 'ESETT_MOCK_';

/** Those that belong to no flag. `exec` sets them for its command, which may run the mock again. */
const OTHER_VARIABLES = ['ESETT_MOCK_URL', 'ESETT_MOCK_CA_FILE'];

/** Kubernetes and Docker's links set these wherever a service's name is, or starts with, esett-mock. */
const isFromLink = (name: string, value: string): boolean =>
  /_SERVICE_(HOST$|PORT)|_PORT_\d+_(TCP|UDP|SCTP)|_ENV_/.test(name) ||
  (name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value)) ||
  (name.endsWith('_NAME') && value.startsWith('/'));

/** Variables that look like ours, and that nothing reads. Their values may be secret, and are never shown. */
export function unknownVariables({ commands }: Command): Warning[] {
  const known = [...commands.flatMap(({ options }) => options.map(variableOf)), ...OTHER_VARIABLES];
  const endings = known.map((name) => name.slice(PREFIX.length));
  return Object.entries(process.env).flatMap(([name, value = '']) => {
    const [, ending] = /^ESETT[_-]?MOCK[_-](.*)/is.exec(name) ?? [];
    // Windows ignores the case of a variable's name.
    const read = process.platform === 'win32' ? name.toUpperCase() : name;
    if (ending === undefined || known.includes(read) || isFromLink(name, value)) return [];
    const word = ending.toUpperCase();
    const guess =
      nearest(word, endings) ?? endings.find((it) => it.endsWith(`_${word}`) || word.startsWith(`${it}_`));
    const advice = guess
      ? `Did you mean ${PREFIX}${guess}?`
      : 'Each variable is named after a flag in "esett-mock serve --help". Rename it, or unset it.';
    return {
      code: 'unknown-variable',
      subject: 'environment',
      field: name,
      message: `is not a variable that the mock reads, so it is ignored. ${advice}`,
    };
  });
}
