// The public types reach this file, so it imports nothing.

/** Ways to make a response awkward. None changes a value. */
export const QUIRKS = [
  'splitPeriods',
  'omittedPositions',
  'secondsInIntervals',
  'fractionalSeconds',
  'utf16Declaration',
  'pt60m',
  'yearOneRegistration',
  'escapedContent',
  'otherPrefixes',
] as const;
export type Quirk = (typeof QUIRKS)[number];
