import { listOf, nearest } from '../text/suggest.js';
import { CODE_NAMES } from './names.js';
import type { CodeList, Names } from './names.js';

/** Fewer letters than this are in too many names. */
const MIN_PART = 4;

/** The list that an XML element or a request attribute takes its codes from. The first that fits counts. */
const LISTS_OF_ELEMENTS: readonly (readonly [RegExp, CodeList])[] = [
  [/^DataFlow$/, 'dataFlow'],
  [/Role$|marketRole\.type$/, 'role'],
  [/^codingScheme$/, 'codingScheme'],
  [/^Country$/, 'country'],
  [/^currency/i, 'currency'],
  [/Unit(Quantity|Price|Type|\.name)$|^Measure(ment)?Unit$/, 'unit'],
  [/^(Time)?Resolution(Duration)?$/i, 'resolution'],
  [/^(AssetType|PU_TYPE)$/, 'assetType'],
  [/^ProductionType$/, 'productionType'],
  [/^SettlementMethod/, 'settlementMethod'],
  [/^MeteringPointType$/, 'meteringPointType'],
  [/^businessType$/i, 'businessType'],
  [/processType$|^EnergyBusinessProcess$/i, 'processType'],
  [/^(DocumentType|type)$/, 'documentType'],
  [/^ReasonCode$/, 'reserveReason'],
  [/Direction(\.direction)?$/, 'direction'],
  [/^(ContractType|contract_MarketAgreement\.type)$/, 'auction'],
  [/^type_MarketAgreement\.type$/, 'agreement'],
  [/status$/i, 'status'],
  [/marketProductType$/, 'marketProduct'],
  [/^curveType$/i, 'curveType'],
  [/classificationType$/i, 'classification'],
  [/^objectAggregation$/i, 'aggregation'],
  [/^TypeOfArea$/, 'areaType'],
  [/^(divisible|cancelledTS)$/, 'indicator'],
];

export const listOfElement = (name: string): CodeList | undefined =>
  LISTS_OF_ELEMENTS.find(([pattern]) => pattern.test(name))?.[1];

export const codesOf = (list: CodeList): string[] => Object.keys(CODE_NAMES[list]);

/** A code's name, and then the others that a file may use. */
export function namesOf(list: CodeList | undefined, code: string): readonly string[] {
  const names: Readonly<Record<string, Names>> = list ? CODE_NAMES[list] : {};
  return Object.hasOwn(names, code) ? [names[code]].flat() : [];
}

export const nameOf = (list: CodeList | undefined, code: string): string | undefined =>
  namesOf(list, code).at(0);

/** `A10 (mFRR)`, or the code alone if it has no name. */
export function withName(list: CodeList | undefined, code: string): string {
  const name = nameOf(list, code);
  return name ? `${code} (${name})` : code;
}

export const withNames = (list: CodeList | undefined, codes: readonly string[]): string =>
  listOf(codes.map((code) => withName(list, code)));

export const describeValue = (element: string, code: string): string =>
  withName(listOfElement(element), code);

export const describeValues = (element: string, codes: readonly string[]): string =>
  withNames(listOfElement(element), codes);

/** People differ in letter case, and in spaces, hyphens and commas. */
const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The one of `codes` that a text means, as the code itself or as a name. A code wins over a name. */
export function codeNamed(
  list: CodeList,
  text: string,
  codes: readonly string[] = codesOf(list),
): string | undefined {
  if (codes.includes(text)) return text;
  const wanted = plain(text);
  return (
    codes.find((code) => plain(code) === wanted) ??
    codes.find((code) => namesOf(list, code).some((name) => plain(name) === wanted))
  );
}

/** The codes that a text may mean: the one that it names, or else the nearest and those whose names hold it. */
export function codesLike(list: CodeList, text: string, codes: readonly string[]): string[] {
  const named = codeNamed(list, text, codes);
  if (named) return [named];
  const guess = nearest(text, [...codes, ...codes.flatMap((code) => namesOf(list, code))]);
  const near = guess && codeNamed(list, guess, codes);
  const part = plain(text);
  const holds = (name: string): boolean => part.length >= MIN_PART && plain(name).includes(part);
  return codes.filter((code) => code === near || namesOf(list, code).some(holds));
}

/** A sentence that says what to write in place of a text that is none of `codes`. */
export function suggestCode(list: CodeList, text: string, codes: readonly string[]): string {
  const names = codes.flatMap((code) => namesOf(list, code));
  const guess = nearest(text, [...codes, ...names]);
  // Codes such as A08 and A18 are all a slip apart, so a guess among them would only mislead.
  const meant = guess && !/^[A-Z]\d\d$/.test(guess) && codeNamed(list, guess, codes);
  if (!meant) return `Use ${withNames(list, codes)}.`;
  return `Did you mean "${guess}"? That is ${guess === meant ? (nameOf(list, meant) ?? meant) : meant}.`;
}
