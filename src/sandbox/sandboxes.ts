import { randomBytes } from 'node:crypto';
import type { Scenarios } from '../scenario/scenario.js';
import { ROOT, Sandbox } from './sandbox.js';
import { SharedMemory } from './shared-memory.js';
import { Traffic } from './traffic.js';

export const DEFAULT_MAX_SANDBOXES = 200;
export const DEFAULT_IDLE_MS = 30 * 60_000;

export interface SandboxLimits {
  maxSandboxes: number;
  idleMs: number;
}

export class TooManySandboxes extends Error {}

/** The server's own sandbox, and those that tests have made. These expire when idle. */
export class Sandboxes {
  readonly traffic: Traffic;
  readonly #others = new Map<string, { sandbox: Sandbox; expiry: NodeJS.Timeout; holds: number }>();
  readonly #visitors: ((sandbox: Sandbox) => void)[] = [];

  constructor(
    readonly root: Sandbox,
    readonly limits: SandboxLimits,
  ) {
    const memory = new SharedMemory();
    this.forEach((sandbox) => memory.add(sandbox));
    this.traffic = new Traffic(root);
    this.forEach((sandbox) => this.traffic.add(sandbox));
  }

  /** Calls `visit` for each sandbox that there is, and for each that is made later. */
  forEach(visit: (sandbox: Sandbox) => void): void {
    this.#visitors.push(visit);
    for (const sandbox of this.all) visit(sandbox);
  }

  get all(): Sandbox[] {
    return [this.root, ...[...this.#others.values()].map(({ sandbox }) => sandbox)];
  }

  /** Finding a sandbox counts as using it. */
  get(id: string = ROOT): Sandbox | undefined {
    if (id === ROOT) return this.root;
    const other = this.#others.get(id);
    other?.expiry.refresh();
    return other?.sandbox;
  }

  /** Keeps a sandbox from expiring until the returned function is called. */
  hold({ id }: Sandbox): () => void {
    const other = this.#others.get(id);
    if (other) other.holds++;
    return () => {
      if (other) other.holds--;
      this.get(id);
    };
  }

  create(scenarios: Scenarios, name?: string): Sandbox {
    const { maxSandboxes, idleMs } = this.limits;
    if (this.#others.size >= maxSandboxes) {
      throw new TooManySandboxes(
        `There are ${maxSandboxes} sandboxes already. Delete those that are done, or raise --max-sandboxes.`,
      );
    }
    const id = randomBytes(8).toString('hex');
    const sandbox = new Sandbox(this.root.template, { id, name, scenarios });
    const expiry = setTimeout(() => this.#others.get(id)?.holds || this.delete(id), idleMs).unref();
    this.#others.set(id, { sandbox, expiry, holds: 0 });
    for (const visit of this.#visitors) visit(sandbox);
    return sandbox;
  }

  delete(id: string): boolean {
    const other = this.#others.get(id);
    clearTimeout(other?.expiry);
    other?.sandbox.close();
    return this.#others.delete(id);
  }

  close(): void {
    for (const id of this.#others.keys()) this.delete(id);
    this.root.close();
  }
}
