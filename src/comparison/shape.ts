import { child, children } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { decimalsOf, kindOf, timeForm } from './values.js';
import type { ValueKind } from './values.js';

/** What the mock writes in one attribute, or as one element's text. */
export interface Slot {
  kind: ValueKind;
  count: number;
  /** Its codes, or the forms of its times. */
  seen: Set<string>;
  decimals: number;
}

export const TRAITS = {
  skipsPositions: 'leaves positions out',
  countsFromZero: 'counts positions from 0',
  splitsPeriods: 'starts a Period where the one before it ends',
};
export type Trait = keyof typeof TRAITS;

const valueOf = (element: XmlElement | undefined): string => element?.attributes.v ?? element?.text ?? '';

/** What shows only in an element's children taken together. */
export function traitsOf(element: XmlElement): Trait[] {
  const positions = element.children.flatMap(
    (point) => child(point, 'Pos') ?? child(point, 'Sequence') ?? [],
  );
  const periods = children(element, 'Period').map((it) => valueOf(child(it, 'TimeInterval')).split('/'));
  const found = {
    countsFromZero: positions.some((it) => /^0+$/.test(valueOf(it))),
    skipsPositions: positions.some((it, index) => Number(valueOf(it)) > index + 1),
    splitsPeriods: periods.some(([start], index) => index > 0 && start === periods[index - 1][1]),
  };
  return (Object.keys(found) as Trait[]).filter((trait) => found[trait]);
}

/** An element's attributes, and its text under the empty name. */
export const valuesOf = ({ attributes, text }: XmlElement): [string, string][] => [
  ...Object.entries(attributes).map(([name, value = '']): [string, string] => [name, value.trim()]),
  ...(text.trim() ? [['', text.trim()] as [string, string]] : []),
];

/** All that the mock writes at one place of a message, learnt from samples of its own output. */
export class Shape {
  count = 0;
  /** How many of its parent's samples had it. */
  parents = 0;
  repeats = false;
  readonly namespaces = new Set<string>();
  readonly slots = new Map<string, Slot>();
  readonly children = new Map<string, Shape>();
  /** `a b` for each two children that came in that order. */
  readonly order = new Set<string>();
  readonly traits = new Set<Trait>();

  constructor(readonly path: string) {}

  static of(samples: readonly XmlElement[]): Shape {
    const shape = new Shape(samples[0].name);
    for (const sample of samples) shape.#learn(sample);
    return shape;
  }

  #learn(element: XmlElement): void {
    this.count++;
    this.namespaces.add(element.namespace);
    for (const trait of traitsOf(element)) this.traits.add(trait);
    for (const [name, value] of valuesOf(element)) {
      const kind = kindOf(this.path, element, name, value);
      const slot = this.slots.get(name) ?? { kind, count: 0, seen: new Set(), decimals: 0 };
      this.slots.set(name, slot);
      slot.count++;
      // An element such as BusinessDimension holds a code in one place, and an area in another.
      if (slot.kind === 'free') slot.kind = kind;
      if (kind === 'number') slot.decimals = Math.max(slot.decimals, decimalsOf(value));
      else if (kind !== 'free') slot.seen.add(kind === 'time' ? timeForm(value) : value);
    }
    const earlier = new Set<string>();
    for (const each of element.children) {
      const shape = this.children.get(each.name) ?? new Shape(`${this.path}/${each.name}`);
      this.children.set(each.name, shape);
      if (earlier.has(each.name)) shape.repeats = true;
      else shape.parents++;
      for (const name of earlier) this.order.add(`${name} ${each.name}`);
      earlier.add(each.name);
      shape.#learn(each);
    }
  }
}
