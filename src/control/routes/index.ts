import * as z from 'zod';
import type { ControlApi } from '../route.js';
import { catalogueRoutes } from './catalogue.js';
import { clockRoutes } from './clock.js';
import { codeRoutes } from './codes.js';
import { discoveryRoutes } from './discovery.js';
import { edifactRoutes } from './edifact.js';
import { journalRoutes } from './journal.js';
import { mailboxRoutes } from './mailbox.js';
import { marketRoutes } from './market.js';
import { messageRoutes } from './messages.js';
import { mismatchRoutes } from './mismatches.js';
import { neighbourRoutes } from './neighbours.js';
import { packageRoutes } from './packages.js';
import { reportRoutes } from './report.js';
import { requestRoutes } from './requests.js';
import { resendRoutes } from './resend.js';
import { ruleRoutes } from './rules.js';
import { sandboxRoutes } from './sandboxes.js';
import { scenarioTextRoutes } from './scenario-text.js';
import { scenarioRoutes } from './scenario.js';
import { trafficRoutes } from './traffic.js';
import { valuesCsvRoutes } from './values-csv.js';
import { versionRoutes } from './versions.js';
import { warningRoutes } from './warnings.js';

export function addRoutes(api: ControlApi): void {
  // The server answers this one itself, so that it needs no token and loads nothing.
  api.get(
    '/health',
    {
      schema: { summary: 'Whether the mock is up', response: { 200: z.object({ status: z.literal('ok') }) } },
    },
    () => ({ status: 'ok' as const }),
  );

  api.get(
    '/openapi.json',
    { schema: { summary: 'This description', response: { 200: z.looseObject({}) } } },
    ({ mock, sandbox }) => ({ ...api.swagger(), servers: [{ url: mock.urlOf(sandbox) }] }),
  );

  discoveryRoutes(api);
  scenarioRoutes(api);
  warningRoutes(api);
  clockRoutes(api);
  journalRoutes(api);
  reportRoutes(api);
  mailboxRoutes(api);
  sandboxRoutes(api);
  edifactRoutes(api);
  neighbourRoutes(api);

  // What the Online Service lets a person do. The console is built on these, and scripts may use them too.
  catalogueRoutes(api);
  codeRoutes(api);
  marketRoutes(api);
  messageRoutes(api);
  mismatchRoutes(api);
  packageRoutes(api);
  requestRoutes(api);
  resendRoutes(api);
  ruleRoutes(api);
  scenarioTextRoutes(api);
  trafficRoutes(api);
  valuesCsvRoutes(api);
  versionRoutes(api);
}
