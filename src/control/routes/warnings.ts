import * as z from 'zod';
import { WARNING_SUBJECTS } from '../../input/warning.js';
import type { Warning } from '../../input/warning.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { reviewSandbox, warningsOf } from '../../warnings/index.js';
import type { ControlApi } from '../route.js';

const warning = z.object({
  code: z.string().describe('The kind, such as hidden-rule.'),
  subject: z.enum(WARNING_SUBJECTS),
  message: z.string().describe('What is doubtful, and how to mend it.'),
  file: z.string().optional(),
  line: z.int().optional(),
  field: z.string().optional(),
}) satisfies z.ZodType<Warning>;

/** For the answer to a request that loads a scenario. */
export const ownWarningsShape = {
  warnings: z.array(warning).optional().describe('Present if the scenario has any.'),
};

export async function ownWarnings(sandbox: Sandbox): Promise<{ warnings?: Warning[] }> {
  const { own } = await reviewSandbox(sandbox);
  return own.length > 0 ? { warnings: own } : {};
}

export function warningRoutes(api: ControlApi): void {
  api.get(
    '/warnings',
    {
      schema: {
        summary: 'What is doubtful in the scenario, the market and the variables. It fails nothing',
        response: { 200: z.object({ warnings: z.array(warning) }) },
      },
    },
    async ({ sandbox }) => ({ warnings: await warningsOf(sandbox) }),
  );
}
