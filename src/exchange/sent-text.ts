import type { Place } from '../documents/describe-place.js';
import { findPlaces } from '../documents/find-places.js';
import { decodeXml } from '../xml/decode.js';
import type { Where } from '../xml/place.js';

/** What a service is reading: a request, or the document in it. Nothing is done with it until something is wrong. */
export class SentText {
  #text: string | undefined;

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

  placesOf(wheres: readonly (Where | undefined)[]): (Place | undefined)[] {
    return wheres.some((where) => where !== undefined) ? findPlaces(this.text, this.kind, wheres) : [];
  }
}
