// RFC 3986, with the brackets that libxml2 also allows in a fragment. A percent sign is checked apart.
const PLAIN = String.raw`\w.~!$&'()*+,;=%-`;
const AUTHORITY = String.raw`//(?:[:${PLAIN}]*@)?(?:\[[^\]]*\]|[${PLAIN}]*)(?::\d{1,9})?(?=[/?#]|$)`;
const URI_REFERENCE = new RegExp(
  String.raw`^(?:[a-z][a-z\d+.-]*:|(?![^/?#]*:))(?:${AUTHORITY}|(?!//))[/?:@${PLAIN}]*(?:#[[\]/?:@${PLAIN}]*)?$`,
  'i',
);

/** Whether text may name a namespace. */
export const isUriReference = (text: string): boolean =>
  URI_REFERENCE.test(text) && !/%(?![\da-f]{2})/i.test(text);
