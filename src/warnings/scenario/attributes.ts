import type { Market } from '../../market/market.js';
import { listFrom } from '../../scenario/match.js';
import type { When } from '../../scenario/scenario.js';
import { mba, mga } from '../../services/infs/attributes.js';
import type { Attribute } from '../../services/infs/attributes.js';
import type { InfsFlow } from '../../services/infs/flow.js';
import { INTERVAL_FORM, parseSpan } from '../../services/infs/query.js';
import { listOf, quote, suggest } from '../../text/suggest.js';
import { parseResolution } from '../../time/resolution.js';
import type { Flaw } from './never-matches.js';
import type { RequestKind } from './request-kinds.js';

const OF_EVERY_FLOW = ['DataFlow', 'TimeInterval', 'TimeResolution'];
const COUNTRY_NAMES: Record<string, string> = { denmark: 'DK', finland: 'FI', norway: 'NO', sweden: 'SE' };

const distinct = (words: string[]): string[] => [...new Set(words)];

function adviceOnEntity(value: string, attributes: Attribute[], market: Market): string | undefined {
  const sections = [...new Set(attributes.flatMap((it) => it.sections ?? []))];
  const isKnown = sections.some(
    (section) =>
      market.get(section, value) ??
      market
        .memo(`codes of ${section}`, () => new Set(market.all(section).map(({ code }) => code)))
        .has(value),
  );
  if (isKnown) return undefined;
  const entities = sections.flatMap((section) => market.all(section));
  const word = value.toLowerCase();
  const meant = entities.filter(
    (it) =>
      it.name.toLowerCase() === word ||
      it.code.toLowerCase() === word ||
      ('tso' in it && it.country === (COUNTRY_NAMES[word] ?? value)),
  );
  const ids = (list: { id: string }[]): string[] => list.map(({ id }) => id);
  const advice = meant.length > 0 ? `Use ${listOf(ids(meant))}.` : suggest(value, ids(entities));
  return `is neither an id nor a code in the market's ${listOf(sections)}. ${advice}`;
}

/** Why no valid request for one of `flows` has this value. */
function mistakeIn(name: string, value: string, flows: InfsFlow[], market: Market): string | undefined {
  const unless = (isValid: boolean, choices: string[]): string | undefined =>
    isValid ? undefined : `is not a valid ${name} here. ${suggest(value, distinct(choices))}`;
  if (name === 'TimeInterval')
    return parseSpan(value)
      ? undefined
      : `is compared as text with the request's ${INTERVAL_FORM}. Use when.period.`;
  if (name === 'DataFlow')
    return unless(
      flows.some((it) => value === it.code || value === it.formerName),
      flows.map((it) => it.code),
    );
  if (name === 'TimeResolution') {
    const resolutions = flows.flatMap((it) => it.resolutions);
    return unless(
      resolutions.some((it) => it === parseResolution(value)),
      resolutions,
    );
  }
  const attributes = flows.flatMap((flow) => flow.attributes.filter((it) => it.name === name));
  const takes = ({ sections, choices, doubtful }: Attribute): boolean =>
    !sections && (!choices || choices.includes(value) || Object.hasOwn(doubtful?.(Date.now()) ?? {}, value));
  if (attributes.some(takes)) return undefined;
  if (attributes.some(({ sections }) => sections)) return adviceOnEntity(value, attributes, market);
  return unless(
    false,
    attributes.flatMap(({ choices = [] }) => choices),
  );
}

/** Attributes that no valid request has. */
export function* flawsOfAttributes(
  { attributes = {} }: When,
  kinds: readonly RequestKind[],
  market: Market,
): Iterable<Flaw> {
  const flows = kinds.flatMap(({ infs }) => infs ?? []);
  if (flows.length === 0) return;
  for (const [name, values] of Object.entries(attributes)) {
    const key = ['attributes', name];
    const known = distinct(flows.flatMap((flow) => flow.attributes.map((it) => it.name)));
    if (!known.includes(name) && !OF_EVERY_FLOW.includes(name)) {
      const message = `is not an attribute of ${listOf(flows.map(({ code }) => code))}, so no valid request matches. Use ${listOf(known)}.`;
      yield { code: 'unknown-name', key, message };
      continue;
    }
    for (const value of listFrom(values)) {
      const mistake = mistakeIn(name, value, flows, market);
      if (mistake)
        yield { code: 'unknown-name', key, message: `matches no valid request: ${quote(value)} ${mistake}` };
    }
  }
}

/** Open Data's parameters that name an area. It spells some codes with underscores for hyphens. */
export function* flawsOfAreas({ attributes = {} }: When, market: Market): Iterable<Flaw> {
  for (const [name, attribute] of Object.entries({ mba, mga: mga() })) {
    for (const value of listFrom(attributes[name])) {
      const mistake =
        adviceOnEntity(value.replaceAll('_', '-'), [attribute], market) &&
        adviceOnEntity(value, [attribute], market);
      if (mistake)
        yield {
          code: 'unknown-name',
          key: ['attributes', name],
          message: `matches no valid request: ${quote(value)} ${mistake}`,
        };
    }
  }
}
