import * as z from 'zod';
import { boolean, mapping, text } from '../../input/validate.js';
import { resend } from '../resend.js';
import type { Edits } from '../resend.js';
import type { ControlApi } from '../route.js';
import { yamlBody } from '../schemas.js';
import { outcomeView } from '../views.js';
import { entryNumbered } from './journal.js';

const line = text(
  z
    .string()
    .max(200)
    .regex(/^\P{Cc}*$/u, 'must be one line of text'),
);

const edits: z.ZodType<Edits> = mapping({
  body: z.string().describe('The whole request. A Password of ******** is filled in.'),
  target: z
    .string()
    .max(2000)
    .regex(/^\/\P{Cc}*$/u, 'must be one line that begins with /')
    .describe("For a GET, the route and query that follow the service's address."),
  contentType: line,
  user: line.describe('Logs in with HTTP Basic authentication. A SOAP request names its user in the body.'),
  password: line.describe(
    "Without it, the user's password in the market. It is required after a failed login.",
  ),
  renewTimestamp: boolean().describe('False leaves a WS-Security Timestamp as it is.'),
}).partial();

export function resendRoutes(api: ControlApi): void {
  api.post(
    '/journal/:id/resend',
    {
      schema: {
        summary:
          'Sends an HTTP request of the journal again, on the channel manual, with any changes in the body',
        params: z.object({ id: z.string() }),
        body: yamlBody(edits),
        response: { 200: outcomeView },
      },
    },
    ({ sandbox, params, body }) => resend(sandbox, entryNumbered(sandbox, params.id), body.data),
  );
}
