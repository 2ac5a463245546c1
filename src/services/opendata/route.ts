import type { Exchange } from '../../exchange/exchange.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { Mba } from '../../market/entities.js';
import type { Span } from '../../time/span.js';
import type { DataSet, ParameterName } from './index.js';

export const JSON_TYPE = 'application/json;charset=UTF-8';

export interface Parameter {
  name: ParameterName;
  description: string;
  required?: boolean;
  multiple?: boolean;
  choices?: readonly string[];
  fallback?: string;
  /** The sections of the market that hold its codes. */
  sections?: readonly ('mbas' | 'mgas')[];
}

export interface FieldType {
  type: 'string' | 'number' | RowType;
  description: string;
  nullable?: boolean;
  /** How many a number is written with. */
  decimals?: number;
  unit?: string;
  /** How a time is written, such as `yyyy-MM-ddTHH:mm:ss`. */
  timeForm?: string;
  /** The zone of a local time, whose row has the same time as `timestampUTC`. */
  zone?: 'CET' | 'SNT';
  /** The only numbers that it can be. */
  values?: readonly number[];
}

/** The items of a JSON array. `name` is the one in eSett's description, so generated classes get the same names. */
export interface RowType<Key extends string = string> {
  name: string;
  fields: Record<Key, FieldType>;
}

/** A request whose parameters have passed their checks. */
export interface Query {
  values: Partial<Record<ParameterName, string>>;
  /** Those that were asked for, or all of the market's if none was. */
  mbas: readonly Mba[];
  /** The quarters that lie wholly between `start` and `end`. */
  inner: Span;
  /** The quarters that the time between `start` and `end` touches. */
  outer: Span;
}

/** One route. Validation, the description, examples and the console's form all read this. */
export interface Route {
  path: `/${DataSet}/${string}`;
  summary: string;
  parameters: readonly Parameter[];
  row: RowType;
  /** Whether its 400 has a body that lists what is wrong. */
  listsViolations?: boolean;
  /** eSett's description has this route's list inside another. */
  isNested?: boolean;
  /** A time in the past for which it has rows, if that is not simply yesterday. */
  examplePeriod?(now: number): Span;
  /** The JSON, which is worked out as it is read. A refusal is thrown at once. */
  answer(query: Query, exchange: Exchange): Iterable<string>;
}

export const dataSetOf = ({ path }: Route): DataSet => path.split('/')[1] as DataSet;

export const text = (description: string): FieldType => ({ type: 'string', description });
export const time = (description: string, zone: '' | 'Z' = ''): FieldType => ({
  ...text(description),
  timeForm: `yyyy-MM-ddTHH:mm:ss${zone}`,
});
export const nullable = (field: FieldType): FieldType => ({ ...field, nullable: true });

export function refuseAsEmpty(explanation: string): never {
  refuseWithStatus(204, explanation);
}
