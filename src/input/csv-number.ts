export type DecimalMark = '.' | ',';

const PLAIN = /^-?\d+([.,]\d+)?$/;
const THOUSANDS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?((\d+|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ',': /^[+-]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};

/** The number in `text` if `mark` is its decimal mark, or undefined. Thousands may be separated. */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  // Nearly all of a large file's millions of cells are plain, so those take a short way.
  if (PLAIN.test(text)) {
    const other = mark === '.' ? ',' : '.';
    if (!text.includes(other)) return Number(mark === '.' ? text : text.replace(',', '.'));
    return THOUSANDS.test(text) ? Number(text.replace(other, '')) : undefined;
  }
  const tidy = text
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replaceAll('\u2019', "'")
    .replace(/[\u2212\u2013]/g, '-')
    // Accountants write a negative number in brackets, and SAP with the minus last.
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
  if (!FORMS[mark].test(tidy)) return undefined;
  return Number(tidy.replace(mark === '.' ? /[, ']/g : /[. ']/g, '').replace(',', '.'));
}

/** The decimal mark that `text` gives away. `12,5` and `1.234,5` do, but `12` and `1,234` do not. */
export function decimalMarkOf(text: string): DecimalMark | undefined {
  if (!text.includes('.') && !text.includes(',')) return undefined;
  const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? ',' : '.';
}
