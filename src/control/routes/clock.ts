import * as z from 'zod';
import { StorageError } from '../../db/storage-error.js';
import { InputError } from '../../input/input-error.js';
import type { Source } from '../../input/source.js';
import { boolean, mapping, text } from '../../input/validate.js';
import { Schedule } from '../../services/msgs/outbound/schedule.js';
import { PackageSchedule } from '../../services/msgs/packages/schedule.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { time } from '../../scenario/schema-parts.js';
import { DURATION_HINT, addDuration, parseDuration } from '../../time/duration.js';
import { LAST_YEAR, parseInstant } from '../../time/iso.js';
import type { ClockChange, ClockState } from '../types.js';
import type { ControlApi } from '../route.js';
import { yamlBody } from '../schemas.js';

export const clockChange: z.ZodType<ClockChange> = mapping({
  now: time,
  frozen: boolean(),
  advance: text(z.string().refine((value) => parseDuration(value) !== undefined, `must be ${DURATION_HINT}`)),
}).partial();

const response = z.object({ now: z.string(), frozen: z.boolean() });
const moved = response.extend({
  skipped: z
    .array(
      z.object({ results: z.enum(['intermediate', 'final']), firstDay: z.string(), lastDay: z.string() }),
    )
    .optional()
    .describe('The delivery days whose results fell due in a long jump and were not sent.'),
  skippedPackages: z
    .object({ firstDay: z.string(), lastDay: z.string() })
    .optional()
    .describe('The days whose data packages fell due in a long jump and were not sent.'),
});

export function readClock({ clock }: Sandbox): ClockState {
  return { now: new Date(clock.now()).toISOString().replace('.000', ''), frozen: clock.frozen };
}

/** Resolves once all that fell due is in the mailboxes. */
export async function moveClock(sandbox: Sandbox, change: Source<ClockChange>): Promise<ClockState> {
  const { now, frozen, advance = '0ms' } = change.data;
  if (now !== undefined && change.data.advance !== undefined)
    throw new InputError(change.problem(['advance'], 'cannot go with now. Keep one of them'));
  const target = addDuration(parseInstant(String(now)) ?? sandbox.clock.now(), advance) ?? NaN;
  if (!(target < Date.UTC(LAST_YEAR + 1, 0)))
    throw new InputError(change.problem(['advance'], `would take the clock past the year ${LAST_YEAR}`));
  const before = sandbox.clock.now();
  sandbox.clock.set(target, frozen);
  const state = readClock(sandbox);
  const schedule = sandbox.part(Schedule);
  const packages = sandbox.part(PackageSchedule);
  await Promise.all([schedule.catchUp(), packages.catchUp()]).catch((error: unknown) => {
    if (!(error instanceof StorageError)) throw error;
    throw new StorageError(
      `The clock was moved, so do not move it again. What fell due is sent once there is room. ${error.message}`,
    );
  });
  const skipped = schedule.skippedAfter(before);
  const skippedPackages = packages.skippedAfter(before);
  return { ...state, ...(skipped.length > 0 && { skipped }), ...(skippedPackages && { skippedPackages }) };
}

export function clockRoutes(api: ControlApi): void {
  api.get('/clock', { schema: { summary: "The mock's time", response: { 200: response } } }, ({ sandbox }) =>
    readClock(sandbox),
  );

  api.put(
    '/clock',
    {
      schema: {
        summary: 'Sets, freezes or advances the clock, and sends what falls due',
        body: yamlBody(clockChange),
        response: { 200: moved },
      },
    },
    ({ sandbox, body }) => moveClock(sandbox, body),
  );
}
