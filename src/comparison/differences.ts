import { CODING_SCHEMES } from '../codes/codes.js';
import { schemeAttributes } from '../documents/ebix/schemes.js';
import { listOf } from '../text/suggest.js';
import type { XmlElement } from '../xml/element.js';
import type { Difference } from './comparer.js';
import type { FidelityRow } from './rows.js';
import { TRAITS, traitsOf, valuesOf } from './shape.js';
import type { Shape, Slot } from './shape.js';
import { CODE_NAMESPACE, decimalsOf, numberOddity, showCode, showName, timeForm } from './values.js';

export type Aspect = 'namespace' | 'element' | 'attribute' | 'order' | 'code' | 'time' | 'number' | 'period';

/** One kind of message as the mock writes it. */
export interface Model {
  /** Such as `IM response`. */
  kind: string;
  shape: Shape;
  /** Codes that another market would bring, by element. `any` is for a code that the mock only echoes. */
  codes?: Readonly<Record<string, readonly string[] | 'any' | undefined>>;
  /** Elements that another market could leave out. */
  optional?: readonly string[];
  rowOf(aspect: Aspect, place: string): FidelityRow;
}

/** A message that is of another kind altogether differs everywhere. */
const MAX_DIFFERENCES = 200;

const schemeCodes = (name: string): string[] =>
  CODING_SCHEMES.flatMap((scheme) => schemeAttributes(scheme)?.[name] ?? []);

/** How a party or an area is coded is up to the market. */
const SCHEMES: Record<string, readonly string[] | undefined> = {
  codingScheme: CODING_SCHEMES,
  schemeAgencyIdentifier: schemeCodes('schemeAgencyIdentifier'),
  schemeIdentifier: schemeCodes('schemeIdentifier'),
};

const localName = (attribute: string): string => attribute.replace(/^\{.*\}/, '');

function placeOf(path: string, attribute: string): string {
  if (attribute === CODE_NAMESPACE) return `${path}, the namespace of its code`;
  return attribute ? `${path}/@${localName(attribute)}` : path;
}

function valueFlaw(value: string, slot: Slot, others: readonly string[]): [Aspect, string] | undefined {
  const { kind, seen, decimals } = slot;
  if (kind === 'number') {
    const oddity = numberOddity(value);
    if (oddity) return ['number', `eSett writes a number ${oddity}. The mock never does.`];
    if (decimalsOf(value) <= decimals) return undefined;
    return ['number', `eSett writes more than ${decimals} decimals. The mock never does.`];
  }
  if (kind === 'time') {
    const form = timeForm(value);
    return seen.has(form)
      ? undefined
      : ['time', `eSett writes ${form}. The mock writes ${listOf([...seen])}.`];
  }
  if (kind === 'free' || seen.has(value) || others.includes(value)) return undefined;
  if (kind === 'constant') return ['code', 'eSett has another code here than the mock.'];
  const known = [...new Set([...seen, ...others])].sort();
  return [
    'code',
    `eSett has ${(kind === 'name' ? showName : showCode)(value)}. The mock has ${listOf(known)}.`,
  ];
}

class Walk {
  readonly found = new Map<string, Difference>();

  constructor(private readonly model: Model) {}

  add(aspect: Aspect, place: string, message: string): void {
    const key = `${place} ${message}`;
    if (this.found.size < MAX_DIFFERENCES && !this.found.has(key))
      this.found.set(key, { place, message, row: this.model.rowOf(aspect, place) });
  }

  /** `inherited` is a wrong namespace that the parent has too, and that is reported there. */
  visit(element: XmlElement, shape: Shape, inherited?: string): void {
    const { namespace } = element;
    const isKnown = shape.namespaces.has(namespace);
    if (!isKnown && namespace !== inherited) {
      const ours = listOf([...shape.namespaces].map(showName));
      this.add(
        'namespace',
        shape.path,
        `eSett has the namespace ${showName(namespace)}. The mock has ${ours}.`,
      );
    }
    this.#values(element, shape);
    if (element.children.length > 0 || shape.children.size > 0)
      this.#children(element, shape, isKnown ? undefined : namespace);
  }

  #values(element: XmlElement, { path, slots, count }: Shape): void {
    const values = new Map(valuesOf(element));
    const what = (name: string): string => (name ? 'this attribute' : 'text here');
    const hasScheme = values.has('codingScheme');
    for (const [name, value] of values) {
      const slot = slots.get(name);
      if (!slot) {
        if (name !== 'schemeIdentifier' || !slots.has('schemeAgencyIdentifier'))
          this.add('attribute', placeOf(path, name), `eSett sends ${what(name)}. The mock never does.`);
        continue;
      }
      const isOwn = slots.get(values.has('v') ? 'v' : '')?.kind === 'constant';
      const others =
        (name && name !== 'v' ? !isOwn && SCHEMES[name] : this.model.codes?.[element.name]) || [];
      if (others === 'any' || (name === 'v' && hasScheme && slot.kind === 'code')) continue;
      const flaw = valueFlaw(value, slot, others);
      if (flaw) this.add(flaw[0], placeOf(path, name), flaw[1]);
    }
    for (const [name, slot] of slots) {
      if (slot.count === count && !values.has(name) && name !== 'schemeIdentifier')
        this.add(
          'attribute',
          placeOf(path, name),
          `eSett leaves out ${what(name)}. The mock always sends it.`,
        );
    }
  }

  #children(element: XmlElement, shape: Shape, wrongNamespace: string | undefined): void {
    const { path, order } = shape;
    for (const trait of traitsOf(element))
      if (!shape.traits.has(trait)) this.add('period', path, `eSett ${TRAITS[trait]}. The mock never does.`);
    const present = new Set<string>();
    let previous = '';
    for (const each of element.children) {
      const { name } = each;
      const inner = shape.children.get(name);
      if (!inner) {
        this.add('element', `${path}/${name}`, 'eSett sends this element. The mock never does.');
        continue;
      }
      if (present.has(name) && !inner.repeats && inner.children.size === 0)
        this.add('element', inner.path, 'eSett repeats this element. The mock sends it once.');
      if (name !== previous && order.has(`${name} ${previous}`) && !order.has(`${previous} ${name}`))
        this.add('order', path, `eSett puts ${previous} before ${name}. The mock puts it after.`);
      present.add((previous = name));
      this.visit(each, inner, wrongNamespace);
    }
    for (const [name, inner] of shape.children) {
      if (inner.parents === shape.count && !present.has(name) && !this.model.optional?.includes(name))
        this.add('element', inner.path, 'eSett leaves this element out. The mock always sends it.');
    }
  }
}

export function differencesFrom(model: Model, root: XmlElement): Difference[] {
  const walk = new Walk(model);
  const { path } = model.shape;
  if (root.name !== path) walk.add('element', root.name, `eSett sends this element. The mock sends ${path}.`);
  walk.visit(root, model.shape);
  return [...walk.found.values()];
}

/** The model that a message is most like, and how it differs from that. Of equals, the first wins. */
export function closest<M extends Model>(
  models: readonly M[],
  root: XmlElement,
): { model: M; differences: Difference[] } {
  let best = { model: models[0], differences: differencesFrom(models[0], root) };
  for (const model of models.slice(1)) {
    if (best.differences.length === 0) break;
    const differences = differencesFrom(model, root);
    if (differences.length < best.differences.length) best = { model, differences };
  }
  return best;
}
