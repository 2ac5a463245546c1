import * as z from 'zod';
import { mapping, number, text } from '../../input/validate.js';
import { CHANNELS } from '../../market/channels.js';
import { namedCode } from '../../codes/schema.js';
import { PACKAGE_CODES } from '../../market/packages.js';
import type { Message } from '../../sandbox/message.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { parseDuration } from '../../time/duration.js';
import { ControlError } from '../route.js';
import type { ControlApi } from '../route.js';
import type { MailboxQuery } from '../types.js';
import { findParty } from './find-party.js';

const MAX_WAIT_MS = 5 * 60_000;
const DROPPED = 'Messages of this sandbox have been dropped for want of room. See docs/limits.md.';

export const mailboxQuery: z.ZodType<MailboxQuery> = mapping({
  inReplyTo: z.string().describe('The message_id of an upload, to get its acknowledgement.'),
  dataFlow: z.string().describe('Such as ACK, BICO, MGCO, SERO, MGIO, CONTRL, APERAK or UTILTS-ERR.'),
  package: namedCode('dataPackage', PACKAGE_CODES).describe('A data package, to get only its files.'),
  after: number(z.int().min(0)).describe('Only messages with a higher sequence.'),
  wait: text(
    z
      .string()
      .refine(
        (value) => (parseDuration(value) ?? Infinity) <= MAX_WAIT_MS,
        'must be a duration such as 5s, of at most 5m',
      ),
  ).describe('How long to wait for a first message.'),
}).partial();

export const messageSchema = z.object({
  id: z.string(),
  sequence: z.int(),
  party: z.string(),
  dataFlow: z.string(),
  fileName: z.string(),
  time: z.string(),
  inReplyTo: z.string().optional(),
  acknowledgement: z.enum(['accepted', 'rejected']).optional().describe('The sign of an acknowledgement.'),
  confirms: z
    .string()
    .optional()
    .describe('For a confirmation, the message_id of the latest report behind it.'),
  package: z
    .object({ code: z.string(), part: z.int(), parts: z.int() })
    .optional()
    .describe('For a file of a data package. A large document comes in several parts.'),
  content: z.string(),
  delivery: z
    .object({
      channel: z.enum(CHANNELS),
      state: z.enum(['pending', 'delivered', 'failed']),
      attempts: z.array(z.object({ time: z.string(), error: z.string().optional() })),
    })
    .optional(),
}) satisfies z.ZodType<Message>;

/** Resolves on the sandbox's next mail, or when there is no more reason to wait. */
function nextMail(sandbox: Sandbox, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      sandbox.off('mail', finish).off('close', finish);
      signal?.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, ms);
    sandbox.on('mail', finish).on('close', finish);
    signal?.addEventListener('abort', finish);
  });
}

/** A party's messages, without their contents. With `wait`, an empty list means that none came in that time. */
async function findMessages(
  sandbox: Sandbox,
  party: string,
  { wait = '0s', ...filter }: MailboxQuery,
  signal?: AbortSignal,
): Promise<Message[]> {
  findParty(sandbox.market, party);
  const deadline = performance.now() + (parseDuration(wait) ?? 0);
  while (sandbox.isOpen) {
    const messages = sandbox.mailboxes.list({ ...filter, party, content: false });
    if (messages.length > 0 || performance.now() >= deadline || signal?.aborted) return messages;
    await nextMail(sandbox, deadline - performance.now(), signal);
  }
  throw new ControlError(404, 'The sandbox was closed.');
}

export async function readMailbox(sandbox: Sandbox, party: string, query: MailboxQuery): Promise<Message[]> {
  const messages = await findMessages(sandbox, party, query);
  return messages.flatMap(({ sequence }) => sandbox.mailboxes.list({ sequence }));
}

export function mailboxRoutes(api: ControlApi): void {
  api.get(
    '/mailbox/:party',
    {
      schema: {
        summary: 'All that eSett sent a party, oldest first',
        params: z.object({ party: z.string() }),
        querystring: mailboxQuery,
        response: { 200: z.array(messageSchema) },
      },
    },
    async ({ sandbox, params: { party }, query }, reply) => {
      const gone = new AbortController();
      reply.raw.once('close', () => gone.abort());
      const messages = await findMessages(sandbox, party, query, gone.signal);
      const { mailboxes } = sandbox;
      if (mailboxes.hasDropped) reply.header('X-Mock-Explanation', DROPPED);
      return reply.sendList({
        keys: messages,
        fetch: ({ sequence }) => mailboxes.list({ sequence }).at(0),
        largestBytes: mailboxes.largestBytes(party),
      });
    },
  );
}
