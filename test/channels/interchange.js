// Interchanges written by hand, after the layout of the guidelines' example.

const hours = (quantities, qualifier = 136) =>
  quantities.flatMap((quantity, index) => [`SEQ++${index + 1}`, `QTY+${qualifier}:${quantity}`]);

/** Two hours of Älvbro's load profile, from midnight on 2025-11-09 in UTC+1. */
export const profile = ({
  id = 'T1',
  mga = 'ALV',
  period = '202511090000202511090200',
  quantities = ['453', '12.5'],
} = {}) => [
  `IDE+24+${id}`,
  `LOC+239+${mga}:SVK:260`,
  'LIN+++8716867000030:::9',
  'PIA+1+Z04:PC:SVK:260+Z51:PT:SVK:260+Z02:OT:SVK:260+Z55:LOD:SVK:260+Z04:BAP:SVK:260',
  `DTM+324:${period}:719`,
  'DTM+354:60:806',
  'DTM+368:202511100900:203',
  'STS+7++E44:SVK:260',
  'MEA+AAZ++KWH',
  ...hours(quantities),
];

/** brp1's final loadshares of Älvbro, for February and March 2028. */
export const loadshares = ({
  mga = 'ALV',
  brp = '61100',
  period = '202802010000202804010000',
  quantities = ['1000', '2000'],
  preliminary = false,
} = {}) => [
  'IDE+24+T1',
  `LOC+239+${mga}:SVK:260`,
  `NAD+DDK+${brp}:SVK:260`,
  'LIN+++8716867000030:::9',
  `DTM+324:${period}:719`,
  'DTM+354:1:802',
  'DTM+368:202511100900:203',
  ...(preliminary ? [] : ['STS+7++E43:SVK:260']),
  'MEA+AAZ++KWH',
  ...hours(quantities, preliminary ? 135 : 136),
];

export function message(
  body = profile(),
  { id = 'DOC1', reference = '1', sender = '62200', name = 'E31' } = {},
) {
  const segments = [
    `UNH+${reference}+UTILTS:D:02B:UN:E5SE1B`,
    `BGM+${name}::260+${id}+9+AB`,
    'DTM+137:202511101000:203',
    'DTM+735:?+0100:406',
    'MKS+23+E02::260',
    `NAD+MS+${sender}:SVK:260`,
    'NAD+MR+71100:SVK:260',
    'NAD+DDX',
    ...body,
  ];
  return [...segments, `UNT+${segments.length + 1}+${reference}`];
}

/** One segment a line. UNA is line 1, so a segment's line is its number plus one. */
export const interchange = (messages = [message()], sender = '62200') =>
  [
    'UNA:+.? ',
    `UNB+UNOC:3+${sender}:ZZ+71100:ZZ+251110:1000+REF1++23-DDX-E31-S++1`,
    ...messages.flat(),
    `UNZ+${messages.length}+REF1`,
    '',
  ].join("'\n");

/** An answer's segments, after UNA. */
export const segmentsOf = (text) => text.slice(9).match(/(\?.|[^'?])+/g);

/** Whether an answer's own counts and references are right. */
export function isWellFormed(text) {
  const segments = segmentsOf(text);
  const reference = segments[0].match(/(\?.|[^+?])+/g)[5];
  return (
    /^UNA:\+\.\? 'UNB\+UNOC:3\+71100:ZZ\+[ -~\xa0-\xff]*'$/.test(text) &&
    segments.every((segment) => /^[A-Z]{3}(\+|$)/.test(segment)) &&
    segments.at(-2) === `UNT+${segments.length - 2}+1` &&
    segments.at(-1) === `UNZ+1+${reference}`
  );
}
