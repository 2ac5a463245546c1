/** Rounds half away from zero, so that a purchase and a sale of the same size cancel. */
export const round = (value: number): number => (value < 0 ? -Math.round(-value) : Math.round(value));

/** The part of a whole number that falls on one of `count` quarters. The first ones take the remainder. */
export function shareOf(total: number, count: number, index: number): number {
  if (count === 1) return total;
  const size = Math.abs(total);
  return Math.sign(total) * (Math.floor(size / count) + (index < size % count ? 1 : 0));
}

const ZERO = '0'.charCodeAt(0);

export const SCALES = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

/** Writes a whole number of small units in the large one: 1,500,000 Wh with 6 decimals is `1.5` MWh. */
export function formatDecimal(units: number, decimals: number): string {
  const size = Math.abs(units);
  const fraction = size % SCALES[decimals];
  const whole = `${units < 0 ? '-' : ''}${(size - fraction) / SCALES[decimals]}`;
  if (fraction === 0) return whole;
  let digits = fraction + SCALES[decimals];
  while (digits % 10 === 0) digits /= 10;
  return `${whole}.${String(digits).slice(1)}`;
}

/** The reverse, without rounding. NaN unless the text is a number with at most that many decimals. */
export function parseDecimal(text: string, decimals: number): number {
  const sign = text[0] === '-' ? -1 : 1;
  let units = 0;
  let digits = 0;
  let places = -1;
  for (let at = sign < 0 || text[0] === '+' ? 1 : 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (text[at] === '.' && places < 0) {
      places = 0;
    } else if (digit < 0 || digit > 9 || (places === decimals && digit > 0)) {
      return NaN;
    } else if (++digits && places < decimals) {
      units = units * 10 + digit;
      if (places >= 0) places++;
    }
  }
  return digits === 0 ? NaN : sign * units * SCALES[decimals - Math.max(places, 0)] + 0;
}
