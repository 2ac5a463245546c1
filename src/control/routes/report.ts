import { logLines } from '../../journal/describe.js';
import { verdictOf } from '../../sandbox/await-deliveries.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { counted } from '../../scenario/bounds.js';
import { describeChecks } from '../../scenario/describe-checks.js';
import type { Verdict } from '../../scenario/verdict.js';
import type { ControlApi } from '../route.js';
import { textResponse } from '../schemas.js';

const MAX_REQUESTS = 10;

function reportOn(sandbox: Sandbox, { checks, unfiredRules = [] }: Verdict): string {
  const entries = sandbox.journal.list();
  const notable = entries.filter(({ failed, findings }) => failed || findings.length > 0);
  const refused = entries.filter(({ failed }) => failed).length;
  const requests = counted(entries.length + sandbox.journal.dropped, 'request');
  const lines = [
    ...(entries.length === 0 ? ["No request came. Does the client use this sandbox's own address?"] : []),
    ...(notable.length > MAX_REQUESTS
      ? [`The last ${MAX_REQUESTS} of ${notable.length} with a remark:`]
      : []),
    ...notable.slice(-MAX_REQUESTS).flatMap(logLines),
    ...describeChecks(checks, unfiredRules),
  ];
  return `${[`esett-mock: ${requests}, ${refused} refused.`, ...lines].join('\n  ')}\n`;
}

export function reportRoutes(api: ControlApi): void {
  api.get(
    '/report',
    {
      schema: {
        summary: 'What went wrong, in words for a failed test. The header X-Mock-Verdict is passed or failed',
        response: { 200: textResponse('text/plain') },
      },
    },
    async ({ sandbox }, reply) => {
      const verdict = await verdictOf(sandbox);
      reply.type('text/plain; charset=utf-8').header('X-Mock-Verdict', verdict.passed ? 'passed' : 'failed');
      return reportOn(sandbox, verdict);
    },
  );
}
