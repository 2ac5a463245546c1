import * as z from 'zod';
import { quote } from '../../text/suggest.js';
import { mapping } from '../../input/validate.js';
import type { AcceptedDocument } from '../../services/transparency/store.js';
import { TRANSPARENCY_FLOWS } from '../../services/transparency/index.js';
import { ControlError } from '../route.js';
import type { ControlApi } from '../route.js';
import { textResponse } from '../schemas.js';

const store = () => import('../../services/transparency/store.js');

const acceptedDocument = z.object({
  id: z.string().describe('The mRID of its acknowledgement.'),
  time: z.string(),
  sender: z.string(),
  dataFlow: z.string(),
  documentId: z.string(),
  revision: z.int(),
  period: z.string(),
}) satisfies z.ZodType<AcceptedDocument>;

export function neighbourRoutes(api: ControlApi): void {
  api.get(
    '/transparency/documents',
    {
      schema: {
        summary: 'Each revision that the transparency platform accepted, oldest first',
        querystring: mapping({
          sender: z.string().describe("A party's id, such as tso-fi."),
          dataFlow: z.enum(TRANSPARENCY_FLOWS),
          documentId: z.string().describe("The document's own mRID."),
        }).partial(),
        response: { 200: z.array(acceptedDocument) },
      },
    },
    async ({ sandbox, query }) => (await store()).listDocuments(sandbox.database, query),
  );

  api.get(
    '/transparency/documents/:id',
    {
      schema: {
        summary: 'An accepted transparency document, as it was sent',
        params: z.object({ id: z.string() }),
        response: { 200: textResponse('application/xml') },
      },
    },
    async ({ sandbox, params: { id } }, reply) => {
      const { contentOf, MAX_KEPT_BYTES } = await store();
      const content = contentOf(sandbox.database, id);
      if (content === undefined)
        throw new ControlError(
          404,
          `No accepted document has the id ${quote(id)}. See /__mock/transparency/documents.`,
        );
      if (content === null)
        throw new ControlError(
          410,
          `A document is kept until ${MAX_KEPT_BYTES / 1024 / 1024} MB of newer ones have come, or until other sandboxes need the room.`,
        );
      // A browser must not run what a sender put in its XML.
      reply
        .type('application/xml; charset=utf-8')
        .header('Content-Security-Policy', "sandbox; default-src 'none'");
      return content;
    },
  );
}
