import type { Country } from '../codes/codes.js';
import { QUARTERS_PER_HOUR } from '../time/span.js';
import type { Span } from '../time/span.js';
import { noise, streamOf } from './noise.js';
import { PROFILES } from './profiles.js';
import type { Profile } from './profiles.js';
import type { Realism } from './realism.js';

/** The seeded shapes that many series share, over one span. */
export class Weather {
  readonly #shapes = new Map<string, Float64Array>();

  constructor(
    readonly seed: number,
    readonly span: Span,
    readonly realism: Realism,
  ) {}

  stream(name: string): number {
    return streamOf(this.seed, name);
  }

  /** A new array of noise, which the caller may write to. */
  noise(name: string, width: number): Float64Array {
    return noise(this.stream(name), this.span, width);
  }

  profile(profile: Profile, country: Country): Float64Array {
    return this.shared(`${profile}/${country}`, (name) => PROFILES[profile](this.stream(name), this.span));
  }

  /** How short of power an MBA is, from -1 to 1. Regulation prices and activations both follow it. */
  shortage(mba: string): Float64Array {
    return this.shared(`shortage/${mba}`, (name) => this.noise(name, QUARTERS_PER_HOUR));
  }

  /** Made once for each name. The array is shared: do not write to it. */
  shared(name: string, make: (name: string) => Float64Array): Float64Array {
    let shape = this.#shapes.get(name);
    if (!shape) this.#shapes.set(name, (shape = make(name)));
    return shape;
  }
}

/** Before `change`, gives each quarter the mean of its hour. The span starts on an hour. */
export function spreadHourly(values: Float64Array, span: Span, change: number): Float64Array {
  const end = Math.min(values.length, change - span.from);
  for (let i = 0; i < end; i += QUARTERS_PER_HOUR) {
    const mean = (values[i] + values[i + 1] + values[i + 2] + values[i + 3]) / QUARTERS_PER_HOUR;
    values[i] = values[i + 1] = values[i + 2] = values[i + 3] = mean;
  }
  return values;
}

/** Before `change`, gives each quarter the value at the start of its hour. The span starts on an hour. */
export function holdHourly(values: Float64Array, span: Span, change: number): Float64Array {
  const end = Math.min(values.length, change - span.from);
  for (let index = 0; index < end; index++) values[index] = values[index - (index % QUARTERS_PER_HOUR)];
  return values;
}
