import { createRequire } from 'node:module';
import type * as XmlBuilder from 'xmlbuilder2';
import { escapeXml } from './escape.js';
import type { XmlNode } from './write.js';

type Builder = ReturnType<typeof XmlBuilder.create>;

// xmlbuilder2 passes `&foo;` and control characters through. It also leaves what is escaped already alone.
function append(parent: Builder, { name, attributes = {}, content }: XmlNode): void {
  const escaped = Object.entries(attributes).map(([key, value]) => [key, value && escapeXml(value)] as const);
  const element = parent.ele(name, Object.fromEntries(escaped));
  if (typeof content === 'string') element.txt(escapeXml(content));
  else for (const child of content ?? []) if (child) append(element, child);
}

/** A small document that is not part of a reply. Most runs write none, so the library loads late. */
export function writeXml(root: XmlNode): string {
  const { create } = createRequire(import.meta.url)('xmlbuilder2') as typeof XmlBuilder;
  const document = create({ version: '1.0', encoding: 'utf-8' });
  append(document, root);
  return `${document.end({ prettyPrint: true, spaceBeforeSlash: true })}\n`;
}
