import type { Comparison } from '../comparison/comparer.js';

// A comparison shows only the protocol's names and codes. This is for a party's code or login inside one of those,
// as in a namespace.

const IDENTITIES = [
  /\sv\s*=\s*["']([^"'<>]{1,99})["']\s+codingScheme/g,
  /codingScheme\s*=\s*["']\w*["']\s+v\s*=\s*["']([^"'<>]{1,99})/g,
  /(?:schemeAgencyIdentifier|codingScheme)[^<>]{0,99}?(?:>|&gt;)\s*([^<>&\s][^<>&]{0,99})/g,
  /[<:]Username(?:\s[^<>]*)?>(?:<!\[CDATA\[)?([^<>\]]{1,99})/g,
];
/** An EIC code, or a GS1 number. */
const ANY_CODE = /\b\d\d[A-Z][A-Z\d_-]{13}(?![\w-])|\d{13,}/g;
const MIN_LENGTH = 4;
const HIDDEN = '(not shown)';

export function withoutIdentities(comparison: Comparison, texts: readonly string[]): Comparison {
  const found = texts.flatMap((text) =>
    IDENTITIES.flatMap((pattern) => Array.from(text.matchAll(pattern), ([, it]) => it.trim())),
  );
  const identities = [...new Set(found)]
    .filter(({ length }) => length >= MIN_LENGTH)
    .sort((a, b) => b.length - a.length);
  // A login such as "mock" or "test" leaves the report's own words alone.
  const isWord = (identity: string): boolean => /^[a-z]{1,6}$/.test(identity);
  const hide = (text: string): string =>
    identities
      .reduce(
        (all, it) =>
          isWord(it)
            ? all.replace(new RegExp(`(?<=[:/.])${it}\\b`, 'g'), HIDDEN)
            : all.replaceAll(it, HIDDEN),
        text,
      )
      .replace(ANY_CODE, HIDDEN);
  const { kind, verdict, differences } = comparison;
  return {
    ...comparison,
    kind: hide(kind),
    verdict: verdict && hide(verdict),
    differences: differences.map((it) => ({ ...it, place: hide(it.place), message: hide(it.message) })),
  };
}
