import { decodeText } from '../../input/decode.js';

/** Whether a message starts as an interchange does. */
export function isEdifact(content: string | Buffer): boolean {
  const start =
    typeof content === 'string'
      ? content.slice(0, 256)
      : (decodeText(content.subarray(0, 256), ['utf-8']) ?? content.toString('latin1', 0, 256));
  return /^(\xef\xbb\xbf)?\s*UN[ABH]/.test(start);
}
