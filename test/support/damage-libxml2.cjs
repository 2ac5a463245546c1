// Preloaded into a mock and its workers. A comment in a document makes libxml2 really trap, by filling its
// memory with wild pointers: <!--trap now--> while it is read, and <!--trap later--> once it has been freed.
const instantiate = WebAssembly.instantiate;

WebAssembly.instantiate = async (...args) => {
  const result = await instantiate(...args);
  const real = result.instance?.exports;
  if (!real?.xmlCtxtReadMemory) return result;
  const memory = () => Buffer.from(real.memory.buffer);
  let text = '';
  const exports = {
    ...real,
    xmlCtxtReadMemory(context, start, length, ...rest) {
      text = memory().toString('latin1', start, start + length);
      if (text.includes('<!--trap now-->')) memory().fill(0x7f);
      return real.xmlCtxtReadMemory(context, start, length, ...rest);
    },
    xmlFreeDoc(document) {
      real.xmlFreeDoc(document);
      if (text.includes('<!--trap later-->')) memory().fill(0x7f);
    },
  };
  return { ...result, instance: { exports } };
};
