const isPlain = (value) => value?.constructor === Object;

/** `actual` cut down to what `pattern` names, with a regex in place of each text that it matches. */
function viewOf(actual, pattern) {
  if (pattern instanceof RegExp)
    return typeof actual === 'string' && actual.search(pattern) >= 0 ? pattern : actual;
  if (Array.isArray(pattern) && Array.isArray(actual))
    return Array.from(actual, (item, index) => viewOf(item, pattern[index]));
  const isPartOfArray = Array.isArray(actual) && pattern?.length === undefined;
  if (isPlain(pattern) && typeof actual === 'object' && actual !== null && !isPartOfArray)
    return Object.fromEntries(Object.keys(pattern).map((key) => [key, viewOf(actual[key], pattern[key])]));
  return actual;
}

/**
 * Like `t.strictSame`, with two differences at any depth: an object may have more keys than the pattern names, and
 * a regex stands for any text that it matches. `undefined` demands that there is no value. An array must be whole,
 * or else be described with its length, as in `{ length: 5, 0: first }`.
 */
export function matches(t, actual, pattern, message = 'should match strictly') {
  t.currentAssert = matches;
  return t.strictSame(viewOf(actual, pattern), pattern, message);
}

/** A pattern for any text that has this text in it. A regex stays as it is, so a table can mix the two. */
export const containing = (text) =>
  text instanceof RegExp ? text : new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));

/** Asserts that `actual` is text, and that `part` is nowhere in it. */
export function lacks(t, actual, part, message = `should be text without ${part}`) {
  t.currentAssert = lacks;
  return t.ok(typeof actual === 'string' && !actual.includes(part), message, { found: actual });
}
