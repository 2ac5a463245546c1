import * as z from 'zod';
import { mapping, number } from '../../input/validate.js';
import { withBodies } from '../../journal/journal.js';
import type { TrafficItem, TrafficPage } from '../types.js';
import { quote } from '../../text/suggest.js';
import { ControlError } from '../route.js';
import type { ControlApi } from '../route.js';
import { entrySchema } from './journal.js';

const MAX_LIMIT = 5000;

const item = entrySchema.extend({
  sequence: z
    .int()
    .describe('Rises with each exchange of any sandbox. The id counts within its own sandbox.'),
  sandbox: z.object({ id: z.string(), name: z.string().optional(), deleted: z.boolean() }),
}) satisfies z.ZodType<TrafficItem>;

const page = z.object({
  entries: z.array(item),
  generation: z.string().describe('Changes at a restart, and when a sandbox is reset.'),
}) satisfies z.ZodType<TrafficPage>;

export function trafficRoutes(api: ControlApi): void {
  api.get(
    '/traffic',
    {
      schema: {
        summary: 'The latest exchanges of all sandboxes, also of deleted ones, oldest first',
        querystring: mapping({
          after: number(z.int().min(0)).describe('Only entries with a higher sequence.'),
          limit: number(z.int().min(1).max(MAX_LIMIT)).describe(
            `Only the newest this many. ${MAX_LIMIT} unless given.`,
          ),
        }).partial(),
        response: { 200: page },
      },
    },
    ({ mock: { sandboxes }, query: { after = 0, limit = MAX_LIMIT } }, reply) =>
      reply.sendList({
        before: '{"entries":',
        // Without their bodies, which a slow reader would otherwise keep in memory.
        keys: sandboxes.traffic
          .list(after, limit)
          .map(({ sandbox, kept: { entry, sequence } }) => ({ entry, sequence, sandbox })),
        fetch: ({ entry, ...place }): TrafficItem => ({ ...entry, ...place }),
        after: `,"generation":"${sandboxes.traffic.generation}"}`,
      }),
  );

  api.get(
    '/traffic/:sequence',
    {
      schema: {
        summary: 'One exchange of any sandbox, with its bodies and headers',
        params: z.object({ sequence: z.string() }),
        response: { 200: item },
      },
    },
    ({ mock, params: { sequence } }): TrafficItem => {
      const found = /^\d+$/.test(sequence) ? mock.sandboxes.traffic.get(Number(sequence)) : undefined;
      if (!found)
        throw new ControlError(
          404,
          `No exchange has the sequence ${quote(sequence)}. Newer ones may have taken its place.`,
        );
      return { ...withBodies(found.kept), sequence: found.kept.sequence, sandbox: found.sandbox };
    },
  );
}
