/** Something that can drop what it holds. */
export interface Holder {
  /** Drops some of the oldest, and returns how many bytes are still held. */
  giveWay(): number;
}

/** A number of bytes that several holders share. Whoever holds most gives way first, so a quiet one loses nothing. */
export class SharedBudget {
  readonly #held = new Map<Holder, number>();
  #total = 0;

  constructor(private readonly maxBytes: number) {}

  /** Notes what a holder has now, and makes room if that is too much. With 0 the holder is forgotten. */
  update(holder: Holder, bytes: number): void {
    this.#note(holder, bytes);
    while (this.#total > this.maxBytes) {
      let [largest, most] = [holder, 0];
      this.#held.forEach((held, other) => {
        if (held > most) [largest, most] = [other, held];
      });
      const left = largest.giveWay();
      // One that cannot give way is left out until its next update, or this would never end.
      this.#note(largest, left < most ? left : 0);
    }
  }

  #note(holder: Holder, bytes: number): void {
    this.#total += bytes - (this.#held.get(holder) ?? 0);
    if (bytes > 0) this.#held.set(holder, bytes);
    else this.#held.delete(holder);
  }
}
