/** A clock that can be set, frozen and moved. */
export class Clock {
  #frozenAt: number | undefined;
  #offset = 0;
  #skipped = 0;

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
  }
}
