import { CURRENCIES } from '../codes/codes.js';
import type { XmlElement } from '../xml/element.js';

// How a value is compared, and what may be said of it. Only codes and names of the protocol are ever shown.

export type ValueKind = 'free' | 'constant' | 'code' | 'name' | 'time' | 'number';

/** Stands beside a fault's code, for the namespace that its prefix meant. */
export const CODE_NAMESPACE = 'namespace';

const FREE = /(Identification|Text|Content|Message|faultstring|RelatesTo|_id|Version)$/;
const CONSTANT = /\/(SenderIdentification|Domain|Product|(SenderEnergyParty|Product\w+)\/Identification)$/;
const NUMBER = /^((In|Out)?Qty|Price|SettlementAmount|EnergyQuantity|Value|Pos|Sequence)$/;
const NAME = /^(Action|Value|faultcode|result_code)$/;

/** The kind of one of the mock's own values. `attribute` is empty for an element's text. */
export function kindOf(path: string, element: XmlElement, attribute: string, value: string): ValueKind {
  if (attribute === CODE_NAMESPACE || (!attribute && NAME.test(element.name))) return 'name';
  if (attribute && attribute !== 'v') return /Id$|lang$|schemaLocation$/.test(attribute) ? 'free' : 'code';
  if (CONSTANT.test(path)) return 'constant';
  if (FREE.test(element.name) || element.attributes.codingScheme !== undefined) return 'free';
  if (NUMBER.test(element.name)) return 'number';
  return /^\d{4}-\d\d-\d\dT/.test(value) ? 'time' : 'code';
}

const TIME = /^(\d{4})-\d\d-\d\d(?:([T ])\d\d:\d\d(:\d\d)?(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?$/;

function instantForm(text: string): string | undefined {
  const [, year, mark, seconds, fraction, zone = ''] = TIME.exec(text) ?? [];
  if (!year) return undefined;
  const clock = mark ? `${mark}HH:mm${seconds ? ':ss' : ''}${fraction ? '.fff' : ''}` : '';
  return `${year === '0001' ? year : 'yyyy'}-MM-dd${clock}${zone.length > 1 ? '+hh:mm' : zone}`;
}

/** Such as `yyyy-MM-ddTHH:mmZ`. */
export function timeForm(text: string): string {
  const forms = text.split('/', 3).map(instantForm);
  return forms.every(Boolean) ? forms.join('/') : 'a form that is not ISO 8601';
}

export const decimalsOf = (text: string): number => /\.(\d*[1-9])/.exec(text)?.[1].length ?? 0;

/** What sets a number apart from the shortest way to write it, which is the mock's. */
export function numberOddity(text: string): string | undefined {
  if (/^-?(0|[1-9]\d*)(\.\d*[1-9])?$/.test(text)) return undefined;
  if (/^-?\d+\.\d*0$/.test(text)) return 'with zeros at the end of its decimals';
  if (/^[+-]?\d*,\d+$/.test(text)) return 'with a decimal comma';
  if (/^[+-]?[\d.]+e[+-]?\d+$/i.test(text)) return 'with an exponent';
  if (/^\+[\d.]+$/.test(text)) return 'with a plus sign';
  if (/^-?\.\d+$/.test(text)) return 'with no zero before the point';
  if (/^-?0\d[\d.]*$/.test(text)) return 'with zeros in front';
  return text ? 'as something that is not a plain number' : 'as an empty value';
}

// A list and not a shape, since a party's national code can be any three letters or digits.
const WORDS = new Set([
  ...CURRENCIES,
  ...'MWH KWH GWH MAW KWT MAH MVR NDK NFI NNO NSE SVK SLY SM DK EIC GS1 DDX DDK DDQ DEA MDR Q MGA PU_TYPE'.split(
    ' ',
  ),
  ...'0 1 true false 5 6 9 21 23 27 46 56 81 89 260 305 330 999 PROD_MGA_PUT PROD_MGA_PUT_HOUR'.split(' '),
]);

export const showCode = (code: string): string =>
  /^([ABCEZ]\d\d|PT?\d{1,2}[YMWDHS])$/.test(code) || WORDS.has(code)
    ? code
    : code
      ? 'another code (not shown)'
      : 'an empty value';

/** A namespace, an action, a media type, or the name of a fault or a result. A few capitals could be a party. */
export const showName = (name: string): string =>
  /^((?![A-Z]{1,4}$)[A-Za-z_]{1,60}|[a-z]+[:/][\w:/.#+-]{1,200})$/.test(name)
    ? name
    : name
      ? 'another name (not shown)'
      : 'none';
