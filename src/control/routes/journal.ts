import * as z from 'zod';
import { boolean, mapping, number } from '../../input/validate.js';
import { DATA_STATUSES, EXCHANGE_CHANNELS } from '../../journal/entry.js';
import { SERVICE_NAMES } from '../../services/registry.js';
import type { JournalEntry } from '../../journal/entry.js';
import type { JournalFilter } from '../../journal/filter.js';
import { MAX_BODY_BYTES } from '../../journal/journal.js';
import { verdictOf } from '../../sandbox/await-deliveries.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import type { Verdict } from '../../scenario/verdict.js';
import { ControlError } from '../route.js';
import type { ControlApi } from '../route.js';
import type { JournalPage } from '../types.js';
import { findingView, placeView } from '../views.js';

const word = z.string().optional();
const count = number(z.int().min(0));

const facts = {
  service: z.enum(SERVICE_NAMES),
  channel: z.enum(EXCHANGE_CHANNELS),
  dataFlow: word,
  user: word,
  sender: word,
  documentId: word,
  messageId: word,
  outcome: z.string(),
};

export const journalFilter: z.ZodType<JournalFilter> = mapping({
  ...facts,
  dataStatus: z.enum(DATA_STATUSES),
  failed: boolean(),
  findings: boolean().describe('Only entries with, or without, findings.'),
  after: count.describe('Only entries with a higher id.'),
  limit: count.describe('Only the newest this many.'),
  bodies: boolean().describe('Adds the text and the HTTP headers of each request and response.'),
}).partial();

const payload = z.object({
  contentType: word,
  bytes: z.int(),
  truncated: z.boolean(),
  body: word,
  headers: z
    .array(z.object({ name: z.string(), value: z.string() }))
    .optional()
    .describe('With body, for an exchange over HTTP. Secrets are masked.'),
});

export const entrySchema = z.object({
  id: z.int(),
  time: z.string(),
  ...facts,
  senderCode: word,
  role: word,
  attributes: z.record(z.string(), z.array(z.string())).optional(),
  period: word,
  method: z.literal('GET').optional().describe('Absent for a POST, and on other channels.'),
  url: word,
  status: z.int().optional(),
  acknowledgement: z.enum(['accepted', 'rejected']).optional(),
  dataStatus: z.enum(DATA_STATUSES).optional().describe('For an answer with time series.'),
  finalPeriod: word.describe('The part of the period asked for that was final, as start/end.'),
  failed: z.boolean(),
  durationMs: z.number(),
  rule: z.object({ index: z.int(), description: word }).optional(),
  explanation: word,
  line: z.int().optional(),
  lineIn: z.enum(['request', 'document']).optional(),
  place: placeView.optional(),
  findings: z.array(findingView),
  request: payload,
  response: payload,
}) satisfies z.ZodType<JournalEntry>;

const difference = z.object({ field: z.string(), expected: z.string(), actual: z.string() });
const nearest = z.object({ id: z.int(), request: z.string(), differences: z.array(difference) });
const check = z.object({
  name: z.string(),
  passed: z.boolean(),
  message: z.string(),
  nearest: z.array(nearest),
});

/** What the route gives, as a copy that is the caller's own. All of it may be too long for one string. */
export const readJournal = ({ journal }: Sandbox, filter: JournalFilter): JournalPage => ({
  entries: journal
    .list({ ...filter, bodies: false })
    .map(
      (entry) => JSON.parse(JSON.stringify(filter.bodies ? journal.get(entry.id) : entry)) as JournalEntry,
    ),
  dropped: journal.dropped,
});

export function entryNumbered({ journal }: Sandbox, id: string): JournalEntry {
  const found = /^\d+$/.test(id) ? journal.get(Number(id)) : undefined;
  if (!found)
    throw new ControlError(404, `The journal has no entry ${id}. It has dropped ${journal.dropped}.`);
  return found;
}

export function journalRoutes(api: ControlApi): void {
  api.get(
    '/journal',
    {
      schema: {
        summary: 'The latest exchanges, oldest first',
        querystring: journalFilter,
        response: { 200: z.object({ entries: z.array(entrySchema), dropped: z.int() }) },
      },
    },
    ({ sandbox: { journal }, query }, reply) =>
      reply.sendList({
        before: '{"entries":',
        keys: journal.list({ ...query, bodies: false }),
        fetch: (entry) => (query.bodies ? journal.get(entry.id) : entry),
        after: `,"dropped":${journal.dropped}}`,
        largestBytes: query.bodies ? 2 * MAX_BODY_BYTES : 0,
      }),
  );

  api.get(
    '/journal/:id',
    {
      schema: {
        summary: 'One exchange, with its bodies',
        params: z.object({ id: z.string() }),
        response: { 200: entrySchema },
      },
    },
    ({ sandbox, params }) => entryNumbered(sandbox, params.id),
  );

  api.get(
    '/verify',
    {
      schema: {
        summary: "The state of the scenario's expectations",
        response: {
          200: z.object({
            passed: z.boolean(),
            checks: z.array(check),
            unfiredRules: z.array(check).optional(),
          }) satisfies z.ZodType<Verdict>,
        },
      },
    },
    ({ sandbox }) => verdictOf(sandbox),
  );
}
