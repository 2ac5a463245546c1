import { randomUUID } from 'node:crypto';
import type { Kept } from '../journal/journal.js';
import type { Sandbox } from './sandbox.js';

/** For the exchanges of all deleted sandboxes together. */
export const MAX_DELETED_ENTRIES = 2000;
export const MAX_DELETED_BYTES = 16 * 1024 * 1024;

export interface SandboxExchange {
  sandbox: { id: string; name?: string; deleted: boolean };
  kept: Kept;
}

const bySequence = (a: SandboxExchange, b: SandboxExchange): number => a.kept.sequence - b.kept.sequence;

function exchangesOf(from: Sandbox, sequence: number, deleted: boolean): SandboxExchange[] {
  const sandbox = { id: from.id, name: from.name, deleted };
  return from.journal.keptFrom(sequence).map((kept) => ({ sandbox, kept }));
}

/**
 * The exchanges of all sandboxes, in the order in which they were recorded. A test deletes its sandbox as it ends,
 * before anyone can look, so the newest exchanges of deleted sandboxes stay.
 */
export class Traffic {
  /** Changes when a reset takes exchanges away, so that a reader knows to start again. */
  generation: string = randomUUID();
  readonly #open = new Set<Sandbox>();
  #deleted: SandboxExchange[] = [];
  #deletedBytes = 0;

  constructor(root: Sandbox) {
    root.on('reset', () => ([this.#deleted, this.#deletedBytes] = [[], 0]));
  }

  add(sandbox: Sandbox): void {
    this.#open.add(sandbox);
    sandbox.on('reset', () => (this.generation = randomUUID()));
    // Before its journal is emptied.
    sandbox.prependListener('close', () => {
      this.#open.delete(sandbox);
      this.#keep(exchangesOf(sandbox, 0, true).slice(-MAX_DELETED_ENTRIES));
    });
  }

  /** The newest `limit` whose sequence is higher than `after`, oldest first. */
  list(after: number, limit: number): SandboxExchange[] {
    return [...this.#open]
      .flatMap((sandbox) => exchangesOf(sandbox, after + 1, false).slice(-limit))
      .concat(this.#deleted.filter(({ kept }) => kept.sequence > after))
      .sort(bySequence)
      .slice(-limit);
  }

  get(sequence: number): SandboxExchange | undefined {
    return [...this.#open]
      .flatMap((sandbox) => exchangesOf(sandbox, sequence, false).slice(0, 1))
      .concat(this.#deleted)
      .find(({ kept }) => kept.sequence === sequence);
  }

  #keep(exchanges: SandboxExchange[]): void {
    for (const exchange of exchanges) {
      this.#deleted.push(exchange);
      this.#deletedBytes += exchange.kept.bytes;
    }
    let dropped = 0;
    while (this.#deleted.length - dropped > MAX_DELETED_ENTRIES || this.#deletedBytes > MAX_DELETED_BYTES)
      this.#deletedBytes -= this.#deleted[dropped++].kept.bytes;
    this.#deleted.splice(0, dropped);
  }
}
