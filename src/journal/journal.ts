import { detach } from '../text/detach.js';
import type { JournalEntry, Payload } from './entry.js';
import { EXACT_FILTERS } from './filter.js';
import type { JournalFilter, JournalLimits } from './filter.js';
import { headerLines, headersIn } from './headers.js';
import { KeptBody, MAX_BODY_BYTES } from './kept-body.js';

export { MAX_BODY_BYTES };

/** What an entry's objects and the handles of its bodies take, and what each string takes beside its characters. */
const ENTRY_BYTES = 1280;
const STRING_BYTES = 64;
/** V8 copies a part of a string that is shorter than this. */
const SHORTEST_SLICE = 13;

export interface Kept {
  entry: JournalEntry;
  /** Rises with each entry of any journal, and so orders those of several sandboxes. */
  sequence: number;
  bytes: number;
  request?: KeptBody;
  response?: KeptBody;
  requestHeaders?: string;
  responseHeaders?: string;
}

let lastSequence = 0;

const bytesOf = (text: string): number => STRING_BYTES + 2 * text.length;

/** Replaces each string by a copy, since it may be a slice of a 50 MB upload. Returns the memory that they take. */
function detachStrings(record: object): number {
  const values = record as Record<string, unknown>;
  let bytes = 0;
  for (const key in values) {
    const value = values[key];
    if (typeof value === 'string') {
      if (value.length >= SHORTEST_SLICE) values[key] = detach(value);
      bytes += bytesOf(value);
    } else if (typeof value === 'object' && value)
      bytes += 2 * key.length + (Array.isArray(value) ? detachItems(value) : detachStrings(value));
  }
  return bytes;
}

/** The same for a list, over which `for in` is slow. */
function detachItems(items: unknown[]): number {
  let bytes = 0;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (typeof item === 'string') {
      if (item.length >= SHORTEST_SLICE) items[index] = detach(item);
      bytes += bytesOf(item);
    } else if (typeof item === 'object' && item) bytes += detachStrings(item);
  }
  return bytes;
}

/** The latest exchanges. The oldest give way once there are too many, or they take too much room. */
export class Journal {
  dropped = 0;
  /** Called when it has taken something in. */
  onGrowth: (() => void) | undefined;
  #kept: (Kept | undefined)[] = [];
  #first = 0;
  #bytes = 0;

  constructor(public limits: JournalLimits) {}

  get nextId(): number {
    return this.dropped + this.#kept.length - this.#first + 1;
  }

  get bytes(): number {
    return this.#bytes;
  }

  record(entry: JournalEntry): void {
    const bytes = ENTRY_BYTES + detachStrings(entry);
    // With every field from the start, it is one small object and never changes shape.
    this.#kept.push({
      entry,
      sequence: ++lastSequence,
      bytes,
      request: undefined,
      response: undefined,
      requestHeaders: undefined,
      responseHeaders: undefined,
    });
    this.#grow(bytes);
  }

  /** Keeps the start of a body. A response is added once it has been written. */
  keepBody(entry: JournalEntry, side: 'request' | 'response', start: Buffer | string, bytes: number): void {
    const kept = this.#find(entry.id);
    if (kept?.entry !== entry) return;
    const { size } = (kept[side] = new KeptBody(start));
    entry[side].bytes = bytes;
    entry[side].truncated = bytes > MAX_BODY_BYTES;
    kept.bytes += size;
    this.#grow(size);
  }

  /** Keeps HTTP headers without their secrets. `raw` has names and values in turn. */
  keepHeaders(entry: JournalEntry, side: 'request' | 'response', raw: readonly string[]): void {
    const kept = this.#find(entry.id);
    if (kept?.entry !== entry) return;
    const text = headerLines(raw);
    kept[side === 'request' ? 'requestHeaders' : 'responseHeaders'] = text;
    const bytes = bytesOf(text);
    kept.bytes += bytes;
    this.#grow(bytes);
  }

  /** What is kept from `sequence` on, oldest first. */
  keptFrom(sequence: number): Kept[] {
    let start = this.#kept.length;
    while ((this.#kept[start - 1]?.sequence ?? -1) >= sequence) start--;
    return this.#kept.slice(start) as Kept[];
  }

  get(id: number): JournalEntry | undefined {
    const kept = this.#find(id);
    return kept && withBodies(kept);
  }

  list(filter: JournalFilter = {}): JournalEntry[] {
    const { after = 0, limit = Infinity, failed, findings, bodies } = filter;
    const found = (this.#kept.slice(this.#first + Math.max(0, after - this.dropped)) as Kept[]).filter(
      ({ entry }) =>
        EXACT_FILTERS.every((key) => filter[key] === undefined || filter[key] === entry[key]) &&
        (failed ?? entry.failed) === entry.failed &&
        (findings === undefined || findings === entry.findings.length > 0),
    );
    return found
      .slice(Math.max(0, found.length - limit))
      .map((kept) => (bodies ? withBodies(kept) : kept.entry));
  }

  /** Returns how many bytes are left. */
  dropOldest(): number {
    const oldest = this.#kept[this.#first];
    if (!oldest) return 0;
    this.#kept[this.#first++] = undefined;
    this.dropped++;
    if (this.#first >= 256) [this.#kept, this.#first] = [this.#kept.slice(this.#first), 0];
    return (this.#bytes -= oldest.bytes);
  }

  clear(): void {
    while (this.dropOldest() > 0);
  }

  #find(id: number): Kept | undefined {
    return id > this.dropped ? this.#kept[this.#first + id - this.dropped - 1] : undefined;
  }

  #grow(bytes: number): void {
    this.#bytes += bytes;
    const { journalEntries, journalBytes } = this.limits;
    while (this.#kept.length - this.#first > journalEntries || this.#bytes > journalBytes) {
      // Only here, since what `clear` drops lives on in the traffic of deleted sandboxes.
      const oldest = this.#kept[this.#first];
      oldest?.request?.release();
      oldest?.response?.release();
      this.dropOldest();
    }
    this.onGrowth?.();
  }
}

export function withBodies({
  entry,
  request,
  response,
  requestHeaders,
  responseHeaders,
}: Kept): JournalEntry {
  const listed = (text?: string): Pick<Payload, 'headers'> => (text ? { headers: headersIn(text) } : {});
  return {
    ...entry,
    request: { ...entry.request, body: request?.text ?? '', ...listed(requestHeaders) },
    response: { ...entry.response, body: response?.text ?? '', ...listed(responseHeaders) },
  };
}
