const encoder = new TextEncoder();

/** The UTF-8 of a text, in memory of its own. It tries ASCII first, since counting bytes takes longer than writing them. */
export function utf8Of(text: string): Buffer {
  const ascii = Buffer.allocUnsafeSlow(text.length);
  if (encoder.encodeInto(text, ascii).read === text.length) return ascii;
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text));
  bytes.write(text);
  return bytes;
}
