const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const UNSAFE = /[&<>"\x00-\x1f\ufffe\uffff]/;
const EVERY_UNSAFE = new RegExp(UNSAFE, 'g');

/** Safe as text and as an attribute value. A character that XML forbids becomes U+FFFD. */
export function escapeXml(text: string): string {
  // Most text needs nothing, and a test is far quicker than a replacement that finds nothing.
  return UNSAFE.test(text)
    ? text.replace(EVERY_UNSAFE, (character) => ENTITIES[character] ?? '\ufffd')
    : text;
}

/** Escapes a whole XML document for use as text, and keeps its lines. */
export function escapeMarkup(xml: string): string {
  return xml.replace(/[&<>]/g, (character) => ENTITIES[character]);
}

export function cdata(text: string): string {
  return `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
}
