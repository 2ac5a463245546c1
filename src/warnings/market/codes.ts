import { eicCheck, gs1Check } from '../../codes/check-character.js';
import { describeCode } from '../../codes/codes.js';
import type { Code } from '../../codes/codes.js';
import type { Source } from '../../input/source.js';
import { CODED_SECTIONS } from '../../market/entities.js';
import type { CodedSection } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { COPY_AS_TEXT, ROUNDED, isRounded } from '../../market/rounded-code.js';
import { quote } from '../../text/suggest.js';
import type { Doubt } from '../doubt.js';

const GLN_DIGITS = 13;
const GSRN_DIGITS = 18;

const isEic = (code: string): boolean =>
  /^\d\d[A-Z][\dA-Z-]{12}[\dA-Z]$/.test(code) && code.endsWith(eicCheck(code.slice(0, -1)));
const isGs1 = (code: string): boolean =>
  /^(\d{13}|\d{18})$/.test(code) && code.endsWith(gs1Check(code.slice(0, -1)));

function spreadsheetDamage({ code, codingScheme }: Code): string | undefined {
  if (isRounded(code)) return ROUNDED;
  if (/^\d+[.,]0+$|^\d{1,3}([\s.,']\d{3})+$/.test(code))
    return `is written as a number, with decimals or separators. ${COPY_AS_TEXT}`;
  if (/^'|^="/.test(code)) return "starts with a spreadsheet's mark for text. Write the code alone.";
  if (codingScheme !== 'A10' || isGs1(code)) return undefined;
  if (/^\d{15}000$/.test(code))
    return `fails its check digit and ends in 000, as it does when a spreadsheet keeps only 15 digits. ${COPY_AS_TEXT}`;
  if (/^\d{12}$/.test(code) && isGs1(`0${code}`))
    return `has 12 digits, and would be right with the leading zero that a spreadsheet drops. Write "0${code}".`;
  return undefined;
}

function eicMistake(code: string, schemeKey: string): string | undefined {
  if (isEic(code)) return undefined;
  if (isGs1(code)) return `is a GS1 code, and the scheme A01 means an EIC. Set ${schemeKey}: A10.`;
  const mended = code.toUpperCase().replace(/\p{Pd}/gu, '-');
  if (isEic(mended))
    return `is not an EIC, which has only capitals, digits and plain hyphens. Write "${mended}".`;
  const advice = `Correct the code, or set ${schemeKey} to the scheme that it has.`;
  if (code.length !== 16) return `has ${code.length} characters, and an EIC (A01) has 16. ${advice}`;
  if (!/^\d\d[A-Z][\dA-Z-]{13}$/.test(code))
    return `is not an EIC (A01), which has two digits, a capital, and then capitals, digits or hyphens. ${advice}`;
  const check = eicCheck(code.slice(0, -1));
  return check === '-'
    ? 'is not an EIC, since no check character fits its first 15 characters. Look for a slip in them.'
    : `fails the check of an EIC: its first 15 characters give "${check}" as the last. Look for a slip in the code.`;
}

function gs1Mistake(code: string, section: CodedSection): string | undefined {
  const lengths = section === 'parties' ? [GLN_DIGITS] : [GLN_DIGITS, GSRN_DIGITS];
  if (!/^\d+$/.test(code) || !lengths.includes(code.length))
    return `is not a GS1 code (A10), which here has ${lengths.join(' or ')} digits and nothing else. Correct the code or its scheme.`;
  if (isGs1(code)) return undefined;
  return `fails the check of a GS1 code: its other digits give ${gs1Check(code.slice(0, -1))} as the last. Look for a slip in the code.`;
}

function swedishMistake(code: string, section: CodedSection): string | undefined {
  if (section === 'parties' && !/^\d{5}$/.test(code))
    return "is not a Swedish party's code (NSE), which is an Ediel id of five digits. Correct the code or its scheme.";
  if (section === 'mgas' && code.length !== 3)
    return "is not a Swedish grid area's code (NSE), which has three characters. Correct the code or its scheme.";
  return undefined;
}

function formMistake(
  { code, codingScheme }: Code,
  section: CodedSection,
  schemeKey: string,
): string | undefined {
  if (/^\s|\s$|\p{Cf}/u.test(code))
    return 'has a space or an invisible character that no client will send. Type the code again without it.';
  if (codingScheme === 'A01') return eicMistake(code, schemeKey);
  if (isEic(code)) return `is an EIC, and its scheme is given as ${codingScheme}. Set ${schemeKey}: A01.`;
  if (codingScheme === 'A10') return gs1Mistake(code, section);
  return codingScheme === 'NSE' ? swedishMistake(code, section) : undefined;
}

/** Codes that cannot be right in their scheme. The mock takes them, and eSett knows no such code. */
export function* doubtsOfCodes(market: Market, source: Source): Iterable<Doubt> {
  function* review(section: CodedSection, id: string, [key, schemeKey]: string[], it: Code): Iterable<Doubt> {
    const damage = spreadsheetDamage(it);
    const mistake = damage ?? formMistake(it, section, schemeKey);
    if (!mistake) return;
    yield {
      code: damage ? 'spreadsheet-code' : 'invalid-code',
      source,
      path: [section, id, key],
      message: `${quote(it.code)} ${mistake}`,
      cause: () => [section, id, schemeKey],
    };
  }

  for (const section of CODED_SECTIONS) {
    for (const entity of market.all(section)) {
      // A datahub has its DSO's code, which is reviewed there.
      if (!('actsFor' in entity && entity.actsFor?.code === entity.code))
        yield* review(section, entity.id, ['code', 'codingScheme'], entity);
    }
  }
  for (const party of market.all('parties')) {
    const { id, alternativeCode: code, alternativeCodingScheme: codingScheme } = party;
    if (!code || !codingScheme) continue;
    yield* review('parties', id, ['alternativeCode', 'alternativeCodingScheme'], { code, codingScheme });
    const owner = market.partyByAnyCode({ code, codingScheme });
    if (!owner || owner === party || owner === party.actsFor) continue;
    const message = `${describeCode({ code, codingScheme })} is also a code of "${owner.id}", so a message with it never means "${id}". Give each party a code of its own.`;
    const path = ['parties', id, 'alternativeCode'];
    yield { code: 'shared-code', source, path, message, cause: () => ['parties', owner.id, 'code'] };
  }
}
