import fc from 'fast-check';

// FUZZ_SEED and FUZZ_RUNS make a longer hunt.
export const fuzzOptions = (runs) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  endOnFailure: true,
});

// prettier-ignore
const PIECES = [
  ...'0123456789 \t\r\n\0,;|.:+-/\\\'"<>&%=?#*!@()[]{}TZeä\u00a0\u2212\ufeff\uffff', '\ud800', '😀', '\r\n', '\n\n', '""',
  '00', '24', '60', '99', '1e400', '-0', 'NaN', 'Infinity', 'null', 'true', '9'.repeat(30), 'x'.repeat(300), '__proto__', 'constructor',
  '2025-10-26 02:00', '2025-03-30 02:00', '29.2.2025', '0000', '9999', '%00', '%C3', '&amp;', '&#0;', '<a>', '</a>', '<!--', ']]>',
];
const WORDS = /[\p{L}\p{N}_-]+/gu;

function edit(text, [kind, where, which]) {
  const at = where % (text.length + 1);
  const piece = PIECES[which % PIECES.length];
  if (kind === 0) return text.slice(0, at) + piece + text.slice(at);
  if (kind === 1) return text.slice(0, at) + piece + text.slice(at + 1);
  if (kind === 2) return text.slice(0, at) + (which % 8 ? text.slice(at + 1 + (which % 5)) : '');
  const lines = text.split('\n');
  if (kind === 3) return lines.toSpliced(where % lines.length, 1).join('\n');
  if (kind === 4) return lines.toSpliced(where % lines.length, 0, lines[which % lines.length]).join('\n');
  const words = [...text.matchAll(WORDS)];
  if (words.length === 0) return piece;
  const { index, 0: old } = words[where % words.length];
  const word = [piece, '', words[which % words.length][0]][Math.min(kind - 5, 2)];
  return text.slice(0, index) + word + text.slice(index + old.length);
}

const edits = fc.noBias(fc.array(fc.tuple(fc.nat(8), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 }));

/** One of the samples, with up to three characters, words or lines added, changed or lost. */
export const damaged = (samples) =>
  fc.tuple(fc.noBias(fc.constantFrom(...samples)), edits).map(([text, all]) => all.reduce(edit, text));

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text, 'utf16le').subarray(0, -1),
];

/** The same as a file, in any encoding. */
export const damagedBytes = (samples) =>
  fc.tuple(damaged(samples), fc.constantFrom(...ENCODINGS)).map(([text, encode]) => encode(text));
