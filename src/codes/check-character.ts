import type { Code } from './codes.js';

const EIC_ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-';

/** The 16th character of an EIC. A stem that yields `-` is never issued. */
export function eicCheck(stem: string): string {
  const sum = [...stem].reduce(
    (total, character, i) => total + EIC_ALPHABET.indexOf(character) * (16 - i),
    0,
  );
  return EIC_ALPHABET[36 - ((sum + 36) % 37)];
}

export function gs1Check(stem: string): string {
  const sum = [...stem].reverse().reduce((total, digit, i) => total + Number(digit) * (i % 2 ? 1 : 3), 0);
  return String((10 - (sum % 10)) % 10);
}

/** A sentence on why an EIC or a GS1 code cannot be right, or the empty string. */
export function describeBadCode({ code, codingScheme }: Code): string {
  if (codingScheme === 'A01' && code.length !== 16)
    return ` An EIC has 16 characters, and this has ${code.length}.`;
  const check = codingScheme === 'A01' ? eicCheck : codingScheme === 'A10' && gs1Check;
  return check && !code.endsWith(check(code.slice(0, -1))) ? ' Its check character does not fit.' : '';
}
