import * as z from 'zod';
import { namedCode } from '../codes/schema.js';
import { boolean, mapping, number, text } from '../input/validate.js';
import { ATTRIBUTES, INFS_FLOWS } from '../services/infs/index.js';
import { parseInstant } from '../time/iso.js';
import { ZONE_HINT, offsetRuleOf } from '../time/wall-clock.js';
import { DATE_ORDERS } from '../time/written-time.js';
import { UNITS, largestIn, unitNamed } from './data-units.js';
import { whyNotInData } from './misplaced-flow.js';
import type { DataChange } from './scenario.js';
import { byAttribute, checked, oneAtMost, period, time, word } from './schema-parts.js';
import type { Complain } from './schema-parts.js';

const MAX_COLUMNS = 5000;

const filter = byAttribute(ATTRIBUTES, (it) => it);
const zone = text(z.string().refine(offsetRuleOf, `must be ${ZONE_HINT}`));
const unit = z.preprocess(
  (name) => (typeof name === 'string' ? ((unitNamed(name) ?? unitNamed(`${name}/MWh`))?.name ?? name) : name),
  z.enum(UNITS.map(({ name }) => name)),
);

const fileKeys = {
  column: word.describe('The heading of the values.'),
  columns: z.record(z.string(), filter).describe('For each heading, the filter of the series that it feeds.'),
  where: z
    .record(z.string(), word)
    .describe('Takes only the rows that have these texts under these headings.'),
  timeColumn: word.describe('The heading of the times. The first column unless given.'),
  timeZone: zone.describe('The zone of times that have no offset, unless their heading names it.'),
  timeMarks: z.enum(['start', 'end']).describe("Whether a row's time is the start or the end of its value."),
  dateOrder: z.enum(DATE_ORDERS).describe('What 01/02/2025 means, if no other date tells.'),
  decimal: z.enum(['comma', 'point']).describe('What 1,234 and 1.234 mean, if no other number tells.'),
};

const optionalKeys = {
  filter: filter.describe("The flow's request attributes, with codes or market ids."),
  period,
  resolution: namedCode('resolution', ['PT15M', 'PT1H']).describe(
    'What one value covers. PT15M, or what the times of a file show.',
  ),
  value: number().describe('MWh, MW or EUR/MWh, as in the response, unless unit is given.'),
  values: z.array(number()).min(1).describe('They repeat until the period ends.'),
  remove: boolean(),
  file: word.describe('A CSV file with times and values, relative to the scenario file.'),
  csv: z.string().describe('The text of such a file.'),
  ...fileKeys,
  unit: unit.describe('The unit of the values, if it is not that of the response or of the heading.'),
  factor: number().describe('Multiplies the values. -1 turns their sign.'),
  quality: text(z.enum(['metered', 'temporary', 'estimated', '21', '56'])).describe(
    'The quality of metered values. 21 is temporary, and 56 estimated.',
  ),
  visibleFrom: time.describe("The entry is in force from this time on the mock's clock."),
  visibleUntil: time.describe("The entry is in force until this time on the mock's clock."),
};

function checkSize({ value, values, unit: name = '', factor = 1 }: DataChange, complain: Complain): void {
  const largest = largestIn(unitNamed(name));
  const given = values ?? [value ?? 0];
  const at = given.findIndex((each) => Math.abs(each * factor) > largest);
  if (at < 0) return;
  const bound = given[at] * factor > 0 ? `at most ${largest}` : `at least ${-largest}`;
  complain(values ? ['values', at] : ['value'], `must be ${bound}${factor === 1 ? '' : ' with its factor'}`);
}

function checkData(change: DataChange, complain: Complain): void {
  const { value, values, remove, file, csv, quality, columns, visibleFrom, visibleUntil } = change;
  oneAtMost(change, ['value', 'values', 'remove', 'file', 'csv'], [], complain);
  oneAtMost(change, ['column', 'columns'], [], complain);
  if (remove) oneAtMost(change, ['remove', 'quality'], [], complain);
  if ((file ?? csv) === undefined) {
    const stray = Object.keys(fileKeys).find((key) => Reflect.get(change, key) !== undefined);
    if (stray) complain([stray], 'goes only with file or csv');
    else if ((value ?? values ?? quality) === undefined && !remove)
      complain([], 'needs value, values, or remove: true, or else file, csv or quality');
    else if (change.period === undefined)
      complain(['period'], 'is missing. Give a day such as 2025-10-26, or start/end');
  }
  const headings = columns && Object.keys(columns).length;
  if (headings === 0 || (headings ?? 0) > MAX_COLUMNS)
    complain(['columns'], `must have 1 to ${MAX_COLUMNS} headings`);
  if ((parseInstant(String(visibleFrom)) ?? 0) >= (parseInstant(String(visibleUntil)) ?? Infinity))
    complain(['visibleUntil'], 'must be later than visibleFrom');
  checkSize(change, complain);
}

export const dataChange = checked<DataChange>(
  mapping({
    dataFlow: namedCode(
      'dataFlow',
      INFS_FLOWS.filter((flow) => flow !== 'ARE'),
      whyNotInData,
    ),
    ...z.object(optionalKeys).partial().shape,
  }),
  checkData,
);
