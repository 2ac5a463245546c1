import { isDeepStrictEqual } from 'node:util';
import { CODED_SECTIONS } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { canGive, listFrom } from '../../scenario/match.js';
import { parsePeriod } from '../../scenario/period.js';
import type { AnyOf, Rule, When } from '../../scenario/scenario.js';
import { fitsPattern } from '../../text/pattern.js';
import { contains } from '../../time/span.js';
import type { RequestKind } from './request-kinds.js';

/** The keys of `when` in which one rule can be wider than another. In any other, they must agree. */
const COMPARED = [
  'service',
  'dataFlow',
  'user',
  'channel',
  'role',
  'sender',
  'documentId',
  'attributes',
  'period',
];

/** Whether a rule answers each request that it matches, for ever. */
export const isUnlimited = ({ times, after = 0, probability = 1 }: Rule): boolean =>
  times === undefined && after === 0 && probability === 1;

/** Whether `wide` matches every request that `narrow` does, apart from the service and the flow. */
function includes(wide: When, narrow: When, market: Market): boolean {
  const has = (
    outer: AnyOf<string> | undefined,
    inner: AnyOf<string> | undefined,
    fits: (outer: string, inner: string) => boolean = Object.is,
  ): boolean =>
    outer === undefined ||
    (inner !== undefined && listFrom(inner).every((it) => listFrom(outer).some((each) => fits(each, it))));
  const isSameEntity = (a: string, b: string): boolean =>
    a === b ||
    CODED_SECTIONS.some(
      (section) => market.get(section, a)?.code === b || market.get(section, b)?.code === a,
    );
  const holds = (outer: string, inner: string): boolean => {
    const [a, b] = [outer, inner].map(parsePeriod);
    return Boolean(a && b && contains(a, b));
  };
  const isRestEqual = Object.entries(wide).every(
    ([key, value]) => COMPARED.includes(key) || isDeepStrictEqual(value, Reflect.get(narrow, key)),
  );
  return (
    isRestEqual &&
    has(wide.user, narrow.user) &&
    has(wide.channel, narrow.channel) &&
    has(wide.role, narrow.role) &&
    has(wide.sender, narrow.sender, isSameEntity) &&
    has(wide.documentId, narrow.documentId, fitsPattern) &&
    Object.entries(wide.attributes ?? {}).every(([name, values]) =>
      has(values, narrow.attributes?.[name], isSameEntity),
    ) &&
    has(wide.period, narrow.period, holds)
  );
}

function takes({ when = {}, respond }: Rule, { service, dataFlow }: RequestKind): boolean {
  return (
    listFrom(when.service ?? service).includes(service) &&
    listFrom(when.dataFlow ?? dataFlow).includes(dataFlow) &&
    canGive(service, respond)
  );
}

/** Those of the earlier, unlimited rules that between them take all that `rule` could answer. None, if something is left. */
export function rulesThatHide<T extends { rule: Rule }>(
  rule: Rule,
  kinds: readonly RequestKind[],
  earlier: readonly T[],
  market: Market,
): T[] {
  const wider = earlier.filter((it) => includes(it.rule.when ?? {}, rule.when ?? {}, market));
  const hiders = new Set<T>();
  for (const kind of kinds) {
    const hider = wider.find((it) => takes(it.rule, kind));
    if (!hider) return [];
    hiders.add(hider);
  }
  return wider.filter((it) => hiders.has(it));
}
