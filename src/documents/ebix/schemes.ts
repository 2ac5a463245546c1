import type { Attributes } from '../../xml/write.js';

const SCHEMES: Record<string, Attributes | undefined> = {
  A01: { schemeAgencyIdentifier: '305' },
  A10: { schemeAgencyIdentifier: '9' },
  NSE: { schemeIdentifier: 'SVK', schemeAgencyIdentifier: '260' },
  NFI: { schemeIdentifier: 'SLY', schemeAgencyIdentifier: '260' },
  NNO: { schemeIdentifier: 'SM', schemeAgencyIdentifier: '260' },
  NDK: { schemeIdentifier: 'DK', schemeAgencyIdentifier: '260' },
};

/** How ebIX spells an ENTSO-E coding scheme. */
export const schemeAttributes = (codingScheme: string): Attributes | undefined => SCHEMES[codingScheme];

/** The reverse. A scheme that is none of ours comes back as it was written, and so matches no code. */
export function codingSchemeOf({ schemeAgencyIdentifier, schemeIdentifier }: Attributes): string {
  const agency = schemeAgencyIdentifier?.trim();
  const known = Object.entries(SCHEMES).find(
    ([, it]) =>
      it?.schemeAgencyIdentifier === agency &&
      (agency !== '260' || it?.schemeIdentifier === schemeIdentifier?.trim()),
  );
  return known?.[0] ?? (agency ? `agency ${agency} ${schemeIdentifier ?? ''}`.trim() : '');
}
