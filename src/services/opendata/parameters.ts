import type { ParameterName } from './index.js';
import type { Parameter } from './route.js';

export const TIME_EXAMPLE = '2025-06-01T00:00:00.000Z';
export const RESOLUTION_NAMES = ['hour', 'day', 'week', 'month', 'year'] as const;
export type ResolutionName = (typeof RESOLUTION_NAMES)[number];

export const PERIOD: Parameter[] = [
  { name: 'start', description: `The start of the period, such as ${TIME_EXAMPLE}`, required: true },
  { name: 'end', description: 'The end of the period, which is not included', required: true },
];

export const mba = (required: boolean): Parameter => ({
  name: 'mba',
  description: 'The code of a market balance area, as MBAOptions lists it. Repeat it for more areas',
  required,
  multiple: true,
  sections: ['mbas'],
});

export const resolution = (fallback: ResolutionName): Parameter => ({
  name: 'resolution',
  description: 'The length of the period that a row covers',
  choices: RESOLUTION_NAMES,
  fallback,
});

export const search = (name: ParameterName, what: string): Parameter => ({
  name,
  description: `Any part of ${what}, in any letter case`,
});
