import { SaxesParser } from 'saxes';

/** Each element in order, as its path of namespaces and names, with its attributes and namespace declarations. */
export function outline(xml) {
  const parser = new SaxesParser({ xmlns: true });
  const [path, elements] = [[], []];
  parser.on('opentag', ({ uri, local, attributes }) => {
    path.push(`{${uri}}${local}`);
    elements.push([
      path.join('/'),
      ...Object.values(attributes).map(({ name, value }) => `${name}=${value}`),
    ]);
  });
  parser.on('closetag', () => path.pop());
  parser.write(xml).close();
  return elements;
}
