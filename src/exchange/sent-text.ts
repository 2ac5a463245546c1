import type { Place } from '../documents/describe-place.js';
import { findPlaces, findPlacesWithPauses } from '../documents/find-places.js';
import { decodeXml } from '../xml/decode.js';
import type { Where } from '../xml/place.js';

/** What a service is reading: a request, or the document in it. Nothing is done with it until something is wrong. */
export class SentText {
  #text: string | undefined;
  #prepared: Map<number, Place> | undefined;

  constructor(
    readonly kind: Place['in'],
    private readonly content: string | Buffer,
    private readonly charset?: string,
  ) {}

  /** Bytes that cannot be decoded are read as Latin-1. */
  get text(): string {
    const { content, charset } = this;
    if (typeof content === 'string') return content;
    try {
      return (this.#text ??= decodeXml(content, charset));
    } catch {
      return (this.#text = content.toString('latin1'));
    }
  }

  /** Finds places ahead of `placesOf`, in which a long text would keep other requests waiting. */
  async preparePlaces(wheres: readonly (Where | undefined)[]): Promise<void> {
    const offsets = wheres.filter((where) => typeof where === 'number');
    if (offsets.length > 0) this.#prepared = await findPlacesWithPauses(this.text, this.kind, offsets);
  }

  placesOf(wheres: readonly (Where | undefined)[]): (Place | undefined)[] {
    const known = wheres.map((where) => (typeof where === 'number' ? this.#prepared?.get(where) : undefined));
    const rest = wheres.map((where, index) => (known[index] ? undefined : where));
    if (rest.every((where) => where === undefined)) return known;
    return findPlaces(this.text, this.kind, rest).map((place, index) => known[index] ?? place);
  }
}
