const MAX_TIMER_MS = 2 ** 31 - 1;

/** A clock that can be set, frozen and moved. */
export class Clock {
  #frozenAt: number | undefined;
  #offset = 0;
  #skipped = 0;
  readonly #alarms = new Set<() => void>();

  get frozen(): boolean {
    return this.#frozenAt !== undefined;
  }

  now(): number {
    return this.#frozenAt ?? Date.now() + this.#offset;
  }

  /** Real time plus every jump forward. It never stands still or runs backward. */
  elapsed(): number {
    return performance.now() + this.#skipped;
  }

  set(now: number, frozen: boolean = this.frozen): void {
    this.#skipped += Math.max(0, now - this.now());
    this.#offset = now - Date.now();
    this.#frozenAt = frozen ? now : undefined;
    for (const rearm of this.#alarms) rearm();
  }

  /** Calls `ring` once `ms` have passed, by this clock or by the real one. Returns what cancels that. */
  after(ms: number, ring: () => void): () => void {
    const [due, realDue] = [this.now() + ms, performance.now() + ms];
    let timer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      clearTimeout(timer);
      this.#alarms.delete(rearm);
    };
    const rearm = (): void => {
      const byClock = due - this.now();
      const left = Math.min(realDue - performance.now(), this.frozen && byClock > 0 ? Infinity : byClock);
      clearTimeout(timer);
      timer = setTimeout(
        left > 0 ? rearm : () => (cancel(), ring()),
        Math.min(Math.max(left, 0), MAX_TIMER_MS),
      );
    };
    this.#alarms.add(rearm);
    rearm();
    return cancel;
  }
}
