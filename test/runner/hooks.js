/** In a test file, `import t from 'tap'` gives that file's subtest, so its teardowns run when the file is done. */
export async function resolve(specifier, context, nextResolve) {
  if (specifier !== 'tap' || !context.parentURL?.endsWith('.test.js')) return nextResolve(specifier, context);
  const { url } = await nextResolve(specifier, context);
  // The comment makes it a new module for each file.
  const source = `export * from ${JSON.stringify(url)}; export default globalThis.testOfCurrentFile; // ${context.parentURL}`;
  return { url: `data:text/javascript,${encodeURIComponent(source)}`, shortCircuit: true };
}
