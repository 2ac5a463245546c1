// libxml2 says which rule a document breaks, in the schema's terms. This says what to change, in the user's.
import { listOf, nearest, quote } from '../../text/suggest.js';
import { XmlError, asSentence, child } from '../element.js';
import type { XmlElement } from '../element.js';
import { escapeXml } from '../escape.js';
import type { ValidationScope, Violation } from '../libxml2.js';
import { modelOf } from './schema-model.js';
import type { ElementType } from './schema-model.js';
import { formOf, slipIn } from './value-form.js';
import type { Vocabulary } from './value-form.js';

export interface Subject extends ValidationScope {
  root: XmlElement;
  vocabulary?: Vocabulary;
}

interface Context extends Subject {
  /** libxml2's words. */
  message: string;
  element: XmlElement;
  type?: ElementType;
}

interface Cause {
  text: string;
  /** Set where the fault is in another element than the one that libxml2 names. */
  misspelt?: XmlElement;
}

const short = (name: string): string => name.slice(0, 80);

/** The elements that the schema would have taken, from libxml2's list. */
function expectedIn(message: string): { name: string; namespace: string }[] {
  const list = /Expected is (?:one of )?\( (.*) \)/.exec(message)?.[1] ?? '';
  return [...list.matchAll(/(?:\{([^}]*)\})?([^\s,{}]+)/g)].map(([, namespace = '', name]) => ({
    name,
    namespace,
  }));
}

/** `, as in <Qty v="12.5"/>`, for an element that holds no others. */
function sampleOf(name: string, { type, vocabulary }: Context): string {
  const own = type?.children.find((it) => it.name === name)?.type();
  if (!own) return '';
  const parts = own.children.filter(({ isRequired }) => isRequired).map((it) => it.name);
  if (own.children.length > 0) return parts.length > 0 ? `, with ${listOf(parts, 'and')} in it` : '';
  const attributes = own.attributes
    .filter(({ isRequired }) => isRequired)
    .map(
      (it) =>
        ` ${it.name}="${formOf(it.type, it.name === 'v' ? name : it.name, vocabulary).example ?? '...'}"`,
    )
    .join('');
  const end = own.text ? `>${formOf(own.text, name, vocabulary).example ?? '...'}</${name}>` : '/>';
  return `, as in <${name}${attributes}${end}`;
}

/** A child of the context's element does not belong where it is, or without `stray` one is missing at the end. */
function explainChildren(context: Context, stray?: XmlElement): Cause {
  const { element: parent, type, message, ignored } = context;
  const expected = expectedIn(message);
  const names = expected.map(({ name }) => name);
  const declared = type?.children.map(({ name }) => name) ?? names;
  const index = stray ? parent.children.indexOf(stray) : parent.children.length;
  const before = parent.children.slice(0, index);
  const previous = before.findLast(({ name }) => !ignored?.has(name));
  const [from, to] = [
    declared.indexOf(previous?.name ?? ''),
    stray ? declared.indexOf(stray.name) : Infinity,
  ];
  const required = type?.children.find((it, at) => it.isRequired && at > from && at < to)?.name;
  const missing = required ?? listOf(names);
  const noSuch = (misspelt: XmlElement, advice: string): Cause => ({
    text: `${parent.name} has no element ${short(misspelt.name)}. ${advice}`,
    misspelt,
  });

  const twin = expected.find(({ name }) => name === stray?.name);
  if (stray && twin) {
    const [given, wanted] = [stray, twin].map(({ namespace }) =>
      namespace ? `the namespace ${namespace.slice(0, 200)}` : 'no namespace',
    );
    return { text: `${stray.name} is in ${given}. It must be in ${wanted}.` };
  }
  // An element that was passed over may be the very one that is missed.
  const passedOver = parent.children.filter(({ name }) => ignored?.has(name));
  const slip =
    required && !child(parent, required) && passedOver.find(({ name }) => nearest(name, [required]));
  if (slip) return noSuch(slip, `Did you mean ${required}?`);
  if (stray && to < 0 && (type ?? nearest(stray.name, names))) {
    const meant = nearest(stray.name, names) ?? nearest(stray.name, declared);
    const otherwise = names.length > 0 ? `Remove it, or write ${listOf(names)} in its place.` : 'Remove it.';
    return noSuch(stray, meant ? `Did you mean ${meant}?` : otherwise);
  }
  const last = before.at(-1);
  if (last && last !== previous && required && !child(parent, required)) {
    const first = before
      .slice(previous ? before.indexOf(previous) : 0)
      .find(({ name }) => name === last.name);
    return noSuch(first ?? last, `It stands where ${required} must be${sampleOf(required, context)}.`);
  }
  if (!stray)
    return { text: `${parent.name} lacks ${missing}. Add it at the end${sampleOf(missing, context)}.` };

  const max = type?.children[to].max ?? Infinity;
  if (before.filter(({ name }) => name === stray.name).length >= max)
    return {
      text: `${parent.name} may have ${max === 1 ? 'only one' : `at most ${max}`} ${stray.name}. Remove this one.`,
    };
  const order = type ? ` The order in ${parent.name} is ${declared.join(', ')}.` : '';
  if (type && to < from) return { text: `${stray.name} must come before ${previous?.name}.${order}` };
  if (required && child(parent, required))
    return { text: `${required} must come before ${stray.name}.${order}` };
  if (required)
    return { text: `${required} is missing before ${stray.name}. Add it${sampleOf(required, context)}.` };
  return {
    text: `${short(stray.name)} cannot come here. ${missing ? `Only ${missing} can.` : 'Remove it.'}`,
  };
}

/** `v` is the element's own value. */
const subjectOf = ({ name }: XmlElement, attribute?: string): string =>
  !attribute || attribute === 'v' ? name : `The ${attribute} of ${name}`;

function explainValue({ element, type, vocabulary }: Context, attribute?: string): string | undefined {
  const valueType = attribute ? type?.attributes.find(({ name }) => name === attribute)?.type : type?.text;
  const value = attribute ? element.attributes[attribute] : element.text;
  if (!valueType || value === undefined) return undefined;
  const name = attribute && attribute !== 'v' ? attribute : element.name;
  const { words, example, choices } = formOf(valueType, name, vocabulary);
  const length = /^text of|^[^,]* characters$/.test(words)
    ? `, which has ${Array.from(value.slice(0, 100_000)).length} characters`
    : '';
  const given = value.trim() ? quote(value) + length : 'empty';
  const slip = slipIn(value.slice(0, 200), valueType, name, vocabulary);
  const needsExample = example && !choices && !slip?.startsWith('Did you mean');
  const sample = needsExample ? `, such as ${vocabulary?.describe(name, example) ?? example}` : '';
  return `${subjectOf(element, attribute)} is ${given}. It must be ${words}${sample}.${slip ? ` ${slip}` : ''}`;
}

function explainMissingAttribute({ element, type, vocabulary }: Context, attribute: string): string {
  const { name, text, attributes } = element;
  if (attribute === 'v' && text.trim())
    return `${name} has its value as text. Put it in the attribute v, as in <${name} v=${quote(escapeXml(text.trim().slice(0, 200)))}/>.`;
  const declared = type?.attributes.find((it) => it.name === attribute);
  const form = declared && formOf(declared.type, attribute === 'v' ? name : attribute, vocabulary);
  const prefixed = Object.keys(attributes).some((key) => key.endsWith(`}${attribute}`));
  if (prefixed) return `The attribute ${attribute} of ${name} has a prefix. Write it without one.`;
  const sample = form?.example ? `, as in ${attribute}="${form.example}"` : '';
  return `${name} lacks the attribute ${attribute}.${form ? ` It must be ${form.words}${sample}.` : ''}`;
}

function explainStrayAttribute({ element, type }: Context, attribute: string): string {
  const { name, attributes } = element;
  const known = type?.attributes.map((it) => it.name) ?? [];
  const local = attribute.replace(/^\{.*\}/, '');
  if (local !== attribute && known.includes(local))
    return `The attribute ${local} of ${name} has a prefix. Write it without one.`;
  if (attribute === 'v' && type?.text)
    return `${name} has no attribute v. Write its value as text, as in <${name}>${escapeXml(short(attributes.v ?? ''))}</${name}>.`;
  const absent = known.filter((it) => attributes[it] === undefined);
  const meant = nearest(local, absent) ?? (absent.includes('v') ? 'v' : undefined);
  return `${name} has no attribute ${short(local)}. ${meant ? `Did you mean ${meant}?` : 'Remove it.'}`;
}

function explainElement(context: Context): string | undefined {
  const { message, element, type } = context;
  const [, attribute, rule = ''] =
    /^Element '[^']*'(?:, attribute '([^']*)')?: (.{0,200})/.exec(message) ?? [];
  const missing = /^The attribute '([^']*)' is required/.exec(rule)?.[1];
  if (missing) return explainMissingAttribute(context, missing);
  if (/^The attribute .* is not allowed/.test(rule)) return explainStrayAttribute(context, attribute);
  if (rule.startsWith('Character content'))
    return `${element.name} holds the text ${quote(element.text.trim() || element.text)}, and may hold ${type?.children.length ? 'only elements' : 'nothing. Close it with />'}.`;
  if (rule.startsWith('Element content'))
    return `${element.name} holds the element ${short(element.children[0]?.name ?? '')}, and may hold ${type?.text ? 'only text' : 'nothing. Close it with />'}.`;
  if (rule.includes('xsi:type'))
    return `${element.name} has an xsi:type that the schema does not know. Remove that attribute.`;
  if (rule.includes("'nillable'"))
    return `${element.name} has xsi:nil, which it may not. Give it a value, or leave it out.`;
  if (/^(\[facet|'|The (actual |initial )?value)/.test(rule)) return explainValue(context, attribute);
  return undefined;
}

/** The error's message keeps the words of a validator, as a real service would put those on the wire. */
export function explainViolation(
  { message: whole, path }: Violation,
  file: string,
  subject: Subject,
): XmlError {
  const message = whole.slice(0, 10_000);
  const terse = message
    .replace(/\{[a-z]+:[^}]*\}/g, '')
    .replace(/pattern '.{60,}'/, 'pattern of its type')
    .trim()
    .slice(0, 400);
  if (!path) return new XmlError(terse);
  const top = subject.path?.length ?? 0;
  const chain = [subject.root];
  for (const index of path)
    chain.push(chain[chain.length - 1].children.filter(({ name }) => !subject.ignored?.has(name))[index]);

  const contextOf = (elements: XmlElement[]): Context => ({
    ...subject,
    message,
    element: elements[elements.length - 1],
    type: modelOf(file).typeOf(elements.slice(top)),
  });
  const context = contextOf(chain);
  let cause: Partial<Cause>;
  if (/^[^ ]+ [^ ]+ This element is not expected/.test(message) && chain.length > top + 1)
    cause = explainChildren(contextOf(chain.slice(0, -1)), context.element);
  else if (/^[^ ]+ [^ ]+ Missing child/.test(message)) cause = explainChildren(context);
  else cause = { text: explainElement(context) };
  const { misspelt = context.element, text = asSentence(terse) } = cause;
  const wire =
    misspelt === context.element ? terse : `Element '${short(misspelt.name)}': This element is not expected.`;
  return new XmlError(wire, misspelt.offset, text);
}
