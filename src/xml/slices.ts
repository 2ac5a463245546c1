// libxml2 validates only a whole tree, which takes ten times the size of its text. But a large document is long runs
// of like siblings, and a schema that takes two of them takes any number. So it is valid if its slices are: copies
// that each keep one part of a run, and else only the last element of each run. Every byte is in some slice.
import type { XmlElement } from './element.js';

const PART_LENGTH = 256 * 1024;
/** What lies outside the parts is in every slice. Past this much of that, the whole text is quicker. */
const MAX_GROWTH = 1.5;

/** Siblings of one name, up to the start of another of them. */
interface Part {
  from: number;
  to: number;
  inner: Part[];
}

interface Run {
  parent: XmlElement;
  last: XmlElement;
  /** Where its next part starts. */
  from: number;
}

const lengthOf = ({ from, to }: Part): number => to - from;

function lengthOfSlices(part: Part, around: number): number {
  const own = part.inner.reduce((left, inner) => left - lengthOf(inner), around + lengthOf(part));
  return part.inner.reduce((all, inner) => all + lengthOfSlices(inner, own), own);
}

function* slicesOf(text: string, { from, to, inner }: Part, before: string, after: string): Iterable<string> {
  const starts = [from, ...inner.map((part) => part.to)];
  const gaps = starts.map((start, index) => text.slice(start, inner.at(index)?.from ?? to));
  const own = before + gaps.join('') + after;
  yield own;
  let at = before.length;
  for (const [index, part] of inner.entries()) {
    at += gaps[index].length;
    yield* slicesOf(text, part, own.slice(0, at), own.slice(at));
  }
}

/** Finds the runs while a document is parsed. The schema must not count siblings past one, or compare them. */
export class Slicer {
  #root: XmlElement | undefined;
  /** One for each open element that has children, innermost last. */
  #runs: Run[] = [];
  #parts: Part[] = [];

  constructor(private readonly partLength = PART_LENGTH) {}

  /** Call it as each element closes. */
  note(element: XmlElement, parent: XmlElement, root: XmlElement): void {
    // A second parser has started over.
    if (root !== this.#root) [this.#root, this.#runs, this.#parts] = [root, [], []];
    const runs = this.#runs;
    if (runs.length > 0 && runs[runs.length - 1].parent === element) this.#end(runs.pop() as Run);
    const run = runs.length > 0 ? runs[runs.length - 1] : undefined;
    if (run?.parent !== parent) runs.push({ parent, last: element, from: element.offset });
    else if (run.last.name === element.name && run.last.namespace === element.namespace) {
      run.last = element;
      if (element.offset - run.from >= this.partLength) this.#cut(run);
    } else {
      this.#end(run);
      run.last = element;
      run.from = element.offset;
    }
  }

  /** The slices of the text that the offsets count in, if it is worth slicing. */
  slices(text: string): string[] | undefined {
    for (const run of this.#runs.splice(0)) this.#end(run);
    const whole = { from: 0, to: text.length, inner: this.#parts };
    const isWorthIt =
      text.length > 2 * this.partLength && lengthOfSlices(whole, 0) < MAX_GROWTH * text.length;
    return isWorthIt ? [...slicesOf(text, whole, '', '')] : undefined;
  }

  #end(run: Run): void {
    if (run.last.offset - run.from >= this.partLength / 32) this.#cut(run);
  }

  #cut(run: Run): void {
    const [from, to] = [run.from, run.last.offset];
    const parts = this.#parts;
    const first = parts.findLastIndex((part) => part.from < from) + 1;
    const end = parts.findLastIndex((part) => part.from < to) + 1;
    const inner = to - from > 2 * this.partLength ? parts.slice(first, end) : [];
    parts.splice(first, end - first, { from, to, inner });
    run.from = to;
  }
}
