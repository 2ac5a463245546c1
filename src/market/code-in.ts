import type { Code, CodingScheme } from '../codes/codes.js';
import type { Party } from './entities.js';

/** A party's code or alternative code in one scheme. The platform knows parties by EIC, and Elhub by GLN. */
export function codeIn(party: Party, codingScheme: CodingScheme): Code | undefined {
  const code =
    party.codingScheme === codingScheme
      ? party.code
      : party.alternativeCodingScheme === codingScheme && party.alternativeCode;
  return code ? { code, codingScheme } : undefined;
}
