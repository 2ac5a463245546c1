import * as z from 'zod';
import { REALISM } from '../series/realism.js';

// The console shares these types, so nothing here may need Node.

/** With this many, changes that lie close together are no longer told apart. */
export const MAX_VERSIONS = 100;

const versionView = z.object({
  time: z
    .string()
    .optional()
    .describe('When it appears. Absent for values that were there before any other.'),
  values: z.array(z.number().nullable()).describe('One for each start, and null where there is none yet.'),
  qualities: z
    .array(z.string().nullable())
    .optional()
    .describe('Of metering: 21 is temporary, 56 estimated, and null metered or absent.'),
  added: z.number().describe('How many values the version before did not have.'),
  changed: z.number().describe('How many differ from the version before, or are gone.'),
  total: z.number().nullable().describe('The sum of energy, or else the mean.'),
  amount: z.number().optional().describe("Of a BRP's imbalance, in EUR, signed as a SettlementAmount."),
});

export const versionsView = z.object({
  unit: z.string(),
  totalIs: z.enum(['sum', 'mean']),
  realism: z.array(z.enum(REALISM)),
  now: z.string(),
  finalAt: z.string().describe("When the day's results become final."),
  starts: z.array(z.string()),
  end: z.string(),
  versions: z.array(versionView),
  current: z.number().optional().describe('The index of the version that clients get now, if there is one.'),
  isComplete: z.boolean().describe(`False if changes were merged, which starts at ${MAX_VERSIONS} versions.`),
});

export type VersionsView = z.infer<typeof versionsView>;
