import * as z from 'zod';
import { charsetOf } from '../../input/decode.js';
import { quote } from '../../text/suggest.js';
import { mapping, number } from '../../input/validate.js';
import { findMessage, searchMessages } from '../../services/msgs/store.js';
import { MAX_DOCUMENT_BYTES, intake } from '../../services/msgs/intake.js';
import type { Submission } from '../../services/msgs/reception.js';
import { runExchange } from '../../exchange/run.js';
import type { InputOf } from '../../exchange/run.js';
import { outcomeOf, userNamed } from '../by-hand.js';
import { ControlError } from '../route.js';
import type { ControlApi } from '../route.js';
import { rawBody } from '../schemas.js';
import { inboundView, outcomeView } from '../views.js';
import { messageSchema } from './mailbox.js';

const DEFAULT_LIMIT = 100;
const limit = number(z.int().min(1).max(1000)).describe(
  `Only the newest this many. ${DEFAULT_LIMIT} unless given.`,
);

export function messageRoutes(api: ControlApi): void {
  api.get(
    '/messages/inbound',
    {
      schema: {
        summary: 'Messages that reached the Messaging Service, newest first',
        querystring: mapping({
          search: z.string().describe('Part of a message_id or of a document id.'),
          limit,
        }).partial(),
        response: { 200: z.array(inboundView) },
      },
    },
    ({ sandbox, query }) =>
      searchMessages(sandbox.database, query.search?.trim() ?? '', query.limit ?? DEFAULT_LIMIT),
  );

  api.get(
    '/messages/inbound/:id',
    {
      schema: {
        summary:
          'A message by its message_id, with its acknowledgements, its confirmations and their deliveries',
        params: z.object({ id: z.string() }),
        response: {
          200: inboundView.extend({
            content: z.string().describe('The start of the document. Empty once the message is old.'),
            acknowledgements: z.array(messageSchema),
            confirmations: z.array(messageSchema.omit({ content: true })),
          }),
        },
      },
    },
    ({ sandbox, params: { id } }) => {
      const message = findMessage(sandbox.database, id);
      if (!message) throw new ControlError(404, `There is no message ${quote(id)}.`);
      const confirmations = sandbox.mailboxes.list({ confirms: id, content: false, limit: DEFAULT_LIMIT });
      return {
        ...message,
        acknowledgements: sandbox.mailboxes.list({ inReplyTo: id }),
        confirmations: confirmations.map((it) => ({ ...it, content: undefined })),
      };
    },
  );

  api.post(
    '/messages/inbound',
    {
      schema: {
        summary: 'Uploads a document as a user of the Online Service, on the channel manual',
        querystring: mapping({ user: z.string().describe('Who uploads it.') }),
        body: rawBody('application/xml', MAX_DOCUMENT_BYTES),
        response: { 200: outcomeView },
      },
    },
    async ({ sandbox, query, body: { bytes, contentType } }) => {
      const { id: username, parties } = userNamed(sandbox.market, query.user);
      // The External Interface right is for the technical interfaces, and this is none of them.
      const login = { username, parties, externalInterface: 'read-write' } as const;
      const inputOf: InputOf<Submission> = (exchange) => {
        exchange.keepRequest(bytes, contentType);
        return { content: bytes, charset: charsetOf(contentType), login };
      };
      return outcomeOf(
        (await runExchange(intake, sandbox, inputOf, { channel: 'manual', user: username })).entry,
      );
    },
  );

  api.get(
    '/messages/outbound',
    {
      schema: {
        summary: 'What eSett sent to any party, newest first and without the documents',
        querystring: mapping({
          id: z.string().describe('Such as an acknowledgement_id.'),
          party: z.string(),
          limit,
        }).partial(),
        response: { 200: z.array(messageSchema.omit({ content: true })) },
      },
    },
    ({ sandbox, query }) =>
      sandbox.mailboxes
        .list({ limit: DEFAULT_LIMIT, ...query, content: false })
        .reverse()
        .map((message) => ({ ...message, content: undefined })),
  );

  api.get(
    '/messages/outbound/:id',
    {
      schema: {
        summary: 'One message that eSett sent',
        params: z.object({ id: z.string() }),
        response: { 200: messageSchema },
      },
    },
    ({ sandbox, params: { id } }) => {
      const message = sandbox.mailboxes.list({ id, limit: 1 }).at(0);
      if (!message) throw new ControlError(404, `No mailbox has a message ${quote(id)}.`);
      return message;
    },
  );
}
