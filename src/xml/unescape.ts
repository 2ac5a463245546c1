const [AMPERSAND, SEMICOLON] = Buffer.from('&;');
const MAX_NAME_BYTES = 4;

const keyOf = (name: string): number => Buffer.from(name).reduce((key, byte) => (key << 8) | byte, 0);

const NAMED = Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" });
const NUMBERED = [...Buffer.from('\t\n\r"&\'<>')].flatMap((code) =>
  [`#${code}`, `#x${code.toString(16)}`, `#x${code.toString(16).toUpperCase()}`].map(
    (name) => [keyOf(name), code] as const,
  ),
);
/** The references that SOAP libraries write, by the bytes of their names. */
const CHARACTERS = new Map([
  ...NAMED.map(([name, character]) => [keyOf(name), character.charCodeAt(0)] as const),
  ...NUMBERED,
]);

/**
 * Text with its references replaced, or undefined if it has an unusual one. It works on bytes, since an
 * escaped document has millions of references, and a string for each piece would take seconds.
 */
export function unescapeUsual(text: string): string | undefined {
  const bytes = Buffer.from(text);
  let end = 0;
  for (let at = 0; at < bytes.length; at++) {
    let byte: number | undefined = bytes[at];
    if (byte === AMPERSAND) {
      let key = 0;
      const last = Math.min(at + MAX_NAME_BYTES, bytes.length - 1);
      while (++at <= last && bytes[at] !== SEMICOLON) key = (key << 8) | bytes[at];
      byte = bytes[at] === SEMICOLON ? CHARACTERS.get(key) : undefined;
      if (byte === undefined) return undefined;
    }
    bytes[end++] = byte;
  }
  return bytes.toString('utf8', 0, end);
}
