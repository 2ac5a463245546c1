import type { JournalEntry } from './entry.js';
import { EXACT_FILTERS } from './filter.js';
import type { JournalFilter, JournalLimits } from './filter.js';

export const MAX_BODY_BYTES = 256 * 1024;
const ENTRY_BYTES = 2048;

interface Kept {
  entry: JournalEntry;
  bytes: number;
  request?: Buffer | string;
  response?: Buffer | string;
}

/** The latest exchanges. The oldest give way once there are too many, or they take too much room. */
export class Journal {
  dropped = 0;
  #kept: Kept[] = [];
  #first = 0;
  #bytes = 0;

  constructor(public limits: JournalLimits) {}

  get nextId(): number {
    return this.dropped + this.#kept.length - this.#first + 1;
  }

  record(entry: JournalEntry): void {
    const bytes = ENTRY_BYTES + entry.findings.reduce((sum, { message }) => sum + message.length, 0);
    this.#kept.push({ entry, bytes });
    this.#grow(bytes);
  }

  /**
   * Keeps the start of a body. A response is added once it has been written. Pass no slice of a long string,
   * which would keep all of a 50 MB upload alive.
   */
  keepBody(entry: JournalEntry, side: 'request' | 'response', start: Buffer | string, bytes: number): void {
    const kept = this.#find(entry.id);
    if (kept?.entry !== entry) return;
    const size = Math.min(Buffer.byteLength(start), MAX_BODY_BYTES);
    kept[side] = size < MAX_BODY_BYTES ? start : Buffer.alloc(size, start);
    Object.assign(entry[side], { bytes, truncated: bytes > MAX_BODY_BYTES });
    kept.bytes += size;
    this.#grow(size);
  }

  get(id: number): JournalEntry | undefined {
    const kept = this.#find(id);
    return kept && withBodies(kept);
  }

  list(filter: JournalFilter = {}): JournalEntry[] {
    const { after = 0, limit = Infinity, failed, findings, bodies } = filter;
    const found = this.#kept
      .slice(this.#first + Math.max(0, after - this.dropped))
      .filter(
        ({ entry }) =>
          EXACT_FILTERS.every((key) => filter[key] === undefined || filter[key] === entry[key]) &&
          (failed ?? entry.failed) === entry.failed &&
          (findings === undefined || findings === entry.findings.length > 0),
      );
    return found
      .slice(Math.max(0, found.length - limit))
      .map((kept) => (bodies ? withBodies(kept) : kept.entry));
  }

  #find(id: number): Kept | undefined {
    return id > this.dropped ? this.#kept[this.#first + id - this.dropped - 1] : undefined;
  }

  #grow(bytes: number): void {
    this.#bytes += bytes;
    const { journalEntries, journalBytes } = this.limits;
    while (this.#kept.length - this.#first > journalEntries || this.#bytes > journalBytes) {
      const oldest = this.#kept[this.#first++];
      this.#bytes -= oldest.bytes;
      oldest.request = oldest.response = undefined;
      this.dropped++;
    }
    if (this.#first >= 256) [this.#kept, this.#first] = [this.#kept.slice(this.#first), 0];
  }
}

function withBodies({ entry, request, response }: Kept): JournalEntry {
  return {
    ...entry,
    request: { ...entry.request, body: request?.toString() ?? '' },
    response: { ...entry.response, body: response?.toString() ?? '' },
  };
}
