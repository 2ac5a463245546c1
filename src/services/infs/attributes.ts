import { ASSET_TYPES, CURRENCIES, PX_PROCESSES, RETIRED_ASSET_TYPES } from '../../codes/codes.js';
import type { Currency } from '../../codes/codes.js';
import type { CodeList } from '../../codes/names.js';
import { listOfElement } from '../../codes/naming.js';
import type { CodedSection } from '../../market/entities.js';
import { usesNewCodes } from '../../market/milestones.js';
import type { AttributeName } from './index.js';

/** A RequestComponent that a flow takes, beside DataFlow, TimeInterval and TimeResolution. */
export interface Attribute {
  name: AttributeName;
  description: string;
  required?: boolean;
  /** It may be repeated. A series must then match `any` of the values, or `all`. */
  multiple?: 'any' | 'all';
  choices?: readonly string[];
  /** Where its code is looked up. */
  sections?: readonly CodedSection[];
  /** Other spellings that are accepted with a finding, and what each stands for. */
  doubtful?: (now: number) => Readonly<Record<string, string>>;
  /** The value that a choice has in the market, where that differs. */
  meanings?: Readonly<Record<string, string>>;
}

export const codeListOf = ({ name, choices }: Pick<Attribute, 'name' | 'choices'>): CodeList | undefined =>
  choices && listOfElement(name);

export const party = (name: AttributeName, description: string): Attribute => ({
  name,
  description,
  sections: ['parties'],
});
export const mga = (name: AttributeName = 'MGA', description = 'The MGA'): Attribute => ({
  name,
  description,
  sections: ['mgas'],
});

export const mba: Attribute = { name: 'MBA', description: 'The MBA', sections: ['mbas'] };
export const regulationObject: Attribute = {
  name: 'RegulationObject',
  description: 'The regulation object',
  sections: ['regulationObjects'],
};
export const currency: Attribute = {
  name: 'Currency',
  description: 'The currency of prices and amounts',
  required: true,
  choices: CURRENCIES,
};

export const pxProcess: Attribute = {
  name: 'ProcessType',
  description: 'The market in which it was traded',
  required: true,
  choices: PX_PROCESSES,
};

const SUCCESSORS = Object.fromEntries(
  Object.entries(RETIRED_ASSET_TYPES).map(([retired, current]) => [current, retired]),
);

export function assetType(name: AttributeName): Attribute {
  return {
    name,
    description: 'The kind of production. Z04, Z05 and Z06 became B37, B19 and B31 in October 2025',
    choices: [...ASSET_TYPES, ...Object.keys(RETIRED_ASSET_TYPES)],
    doubtful: (now) => (usesNewCodes(now) ? RETIRED_ASSET_TYPES : SUCCESSORS),
    meanings: RETIRED_ASSET_TYPES,
  };
}

export const currencyOf = ({ values }: { values: { Currency?: string[] } }): Currency =>
  values.Currency?.[0] as Currency;
