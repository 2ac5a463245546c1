import { qualityKey } from '../series/pins.js';
import type { Pin, Pins } from '../series/pins.js';

const MAX_KEPT_STATES = 8;
const METERED = [0];

/** What one `data` entry sets, and when on the mock's clock it is in force. */
export interface ScheduledPins {
  from: number;
  until: number;
  /** Each pin with the key of its series. */
  values: [key: string, pin: Pin][];
  qualities: [key: string, pin: Pin][];
}

function pinsOf(entries: ScheduledPins[]): Pins {
  const pins = new Map<string, Pin[]>();
  const add = (key: string, pin: Pin): void => {
    const list = pins.get(key) ?? [];
    if (list.push(pin) === 1) pins.set(key, list);
  };
  for (const { values, qualities } of entries) {
    for (const [key, pin] of values) {
      add(key, pin);
      // A value that replaces a temporary one is not temporary itself, unless its own entry says so.
      if (qualities.length === 0 && pins.has(qualityKey(key)))
        add(qualityKey(key), { ...pin, values: METERED, isEnergy: false });
    }
    for (const [key, pin] of qualities) add(qualityKey(key), pin);
  }
  return pins;
}

/** The pins of a scenario, which come and go with the clock. A later entry lies over an earlier one. */
export class PinSchedule {
  /** The moments at which an entry comes or goes. */
  readonly changes: readonly number[];
  readonly #states = new Map<number, Pins>();

  constructor(private readonly entries: ScheduledPins[]) {
    this.changes = [...new Set(entries.flatMap(({ from, until }) => [from, until]))].filter(Number.isFinite);
  }

  /** The same object until an entry comes or goes, so that what was worked out from it can be kept as long. */
  at(now: number): Pins {
    const state = this.changes.filter((change) => change <= now).length;
    let pins = this.#states.get(state);
    if (!pins) {
      if (this.#states.size >= MAX_KEPT_STATES) this.#states.clear();
      pins = pinsOf(this.entries.filter(({ from, until }) => from <= now && now < until));
      this.#states.set(state, pins);
    }
    return pins;
  }
}
