import type { Block, ReadValue } from '../../../documents/model.js';
import { listOf, quote } from '../../../text/suggest.js';
import { describeBadCode } from '../../../codes/check-character.js';
import { describeCode } from '../../../codes/codes.js';
import type { Code } from '../../../codes/codes.js';
import { describeValues } from '../../../codes/naming.js';
import type { CodedSection, Mba, Party, RegulationObject, Sections } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { reject } from './rejection.js';
import type { Cause } from './rejection.js';

// Reading the elements of a series, with a rejection that names whichever is wrong.

export const codeOf = ({ text, codingScheme }: ReadValue): Code => ({ code: text, codingScheme });

export function required(block: Block, name: string): ReadValue {
  const value = block.values[name];
  return value?.text ? value : reject('missing', `${name} is missing.`, block.offset);
}

export function oneOf<T extends string>(
  block: Block,
  name: string,
  choices: readonly T[],
  cause: Cause = 'other',
): T {
  const { text, offset } = required(block, name);
  return (
    choices.find((choice) => choice === text) ??
    reject(cause, `${name} is ${quote(text)}. It must be ${describeValues(name, choices)}.`, offset)
  );
}

const NOUNS: Record<CodedSection, string> = {
  parties: 'party',
  mbas: 'MBA',
  externalAreas: 'external area',
  mgas: 'MGA',
  regulationObjects: 'regulation object',
  productionUnits: 'production unit',
};

function unknown(market: Market, section: CodedSection, name: string, value: ReadValue, cause: Cause): never {
  const sameCode = market.all(section).find(({ code }) => code === value.text);
  const advice = sameCode
    ? `Its coding scheme is ${sameCode.codingScheme}.`
    : `See "esett-mock market".${describeBadCode(codeOf(value))}`;
  return reject(
    cause,
    `${name} ${describeCode(codeOf(value))} is not a known ${NOUNS[section]}.`,
    value.offset,
    advice,
  );
}

export function lookUp<S extends Exclude<CodedSection, 'parties'>>(
  market: Market,
  section: S,
  block: Block,
  name: string,
): Sections[S] {
  const value = required(block, name);
  const cause = section === 'mbas' || section === 'mgas' ? 'area' : 'other';
  return market.byCode(section, codeOf(value)) ?? unknown(market, section, name, value, cause);
}

export function partyIn(market: Market, block: Block, name: string): Party {
  const value = required(block, name);
  return market.partyByAnyCode(codeOf(value)) ?? unknown(market, 'parties', name, value, 'party');
}

/** A regulation object, and the MBA that the series names. The object must lie there at some time. */
export function regulationObjectIn(
  market: Market,
  block: Block,
  name: string,
  areaName: string,
): { owner: RegulationObject; mba: Mba } {
  const owner = lookUp(market, 'regulationObjects', block, name);
  const mba = lookUp(market, 'mbas', block, areaName);
  const areas = owner.mba.map(({ value }) => value);
  if (areas.includes(mba)) return { owner, mba };
  const text = `The regulation object lies in ${listOf(areas.map(describeCode))}, not in this ${areaName}.`;
  return reject('area', text, block.values[areaName]?.offset);
}
