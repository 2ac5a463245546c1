const MONEY = /EUR|NOK|SEK|DKK|USD|GBP|[øöo]re|kr|kroner|kronor|(?:euro)?cents?|snt|c(?= ?\/)/;
const POWER_OR_ENERGY = /[kMGT]Wh?|Wh|(?<=[[(])W/;
/** What may follow a slash: `kWh/h`, `kWh/15 min` or `EUR/MWh`. */
const PER = /(?: ?\/ ?| per | (?=[kM]Wh))(\d* ?\p{L}+)/u;
const UNIT = new RegExp(
  `(?<!\\p{L})(?:(${MONEY.source})|(${POWER_OR_ENERGY.source}))(?!\\p{L})(?:${PER.source})?`,
  'giu',
);

/** Words that run together, as in `SpotPriceDKK` or `load_kwh`, with spaces between them. */
const spaced = (heading: string): string =>
  heading
    .replace(/€|\beuros?\b/gi, ' EUR')
    .replaceAll('_', ' ')
    .replace(/(?<!\p{L})([kKMG]) (?=Wh)/gu, '$1')
    .replace(/(\p{Ll})(EUR|NOK|SEK|DKK|[kKMG]Wh?)/gu, '$1 $2')
    .replace(/(EUR|NOK|SEK|DKK|[kKMG]Wh)(\p{Lu}\p{Ll})/gu, '$1 $2')
    .replace(/(?<=EUR|NOK|SEK|DKK) ?Per ?/g, '/');

function textOf([all, money, unit, per]: (string | undefined)[]): string {
  if (money) return `${money}/${per ?? 'MWh'}`;
  if (!unit || !per) return all ?? '';
  if (/^(h|hour|t)$/i.test(per)) return unit.replace(/h$/i, '');
  return /^(15 ?min\p{L}*|quarter|kvart\p{L}*)$/iu.test(per) ? unit : `${unit}/${per}`;
}

/**
 * What looks like a unit anywhere in a heading, as in `Load [kWh]`, `load_kwh` or `Spot (øre/kWh)`. Where that is in
 * doubt, it gives words that are no unit, so that the user is asked.
 */
export function unitTextIn(heading: string): string | undefined {
  const text = spaced(heading);
  const found = [...text.matchAll(UNIT)];
  const inBrackets = found.filter(({ index }) => /[[(][^\])]*$/.test(text.slice(0, index)));
  const units = (inBrackets.length > 0 ? inBrackets : found).map((match) => {
    // "Wind park 48 MW" names a size.
    const size = /W$/i.test(match[0]) ? /\d[\d.,]* ?$/.exec(text.slice(0, match.index))?.[0] : undefined;
    return (size ?? '') + textOf(match);
  });
  return [...new Set(units)].join(' or ') || undefined;
}
