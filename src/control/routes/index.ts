import { z } from 'zod';
import { openApiOf } from '../openapi.js';
import { route } from '../route.js';
import type { Route } from '../route.js';
import { clockRoutes } from './clock.js';
import { consoleRoutes } from './console.js';
import { discoveryRoutes } from './discovery.js';
import { edifactRoutes } from './edifact.js';
import { journalRoutes } from './journal.js';
import { mailboxRoutes } from './mailbox.js';
import { neighbourRoutes } from './neighbours.js';
import { sandboxRoutes } from './sandboxes.js';
import { scenarioRoutes } from './scenario.js';

export const ROUTES: readonly Route[] = [
  // The server answers this one itself, so that it needs no token and loads nothing.
  route({
    method: 'GET',
    path: '/health',
    summary: 'Whether the mock is up',
    response: z.object({ status: z.literal('ok') }),
    handle: () => ({ status: 'ok' }),
  }),
  route({
    method: 'GET',
    path: '/openapi.json',
    summary: 'This description',
    response: z.looseObject({}),
    handle: ({ server, sandbox }) => openApiOf(ROUTES, server.urlOf(sandbox)),
  }),
  ...discoveryRoutes,
  ...scenarioRoutes,
  ...clockRoutes,
  ...journalRoutes,
  ...mailboxRoutes,
  ...sandboxRoutes,
  ...edifactRoutes,
  ...neighbourRoutes,
  ...consoleRoutes,
];
