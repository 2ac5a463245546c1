import { z } from 'zod';
import { quote } from '../../text/suggest.js';
import { ROOT } from '../../sandbox/sandbox.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { ControlError, route } from '../route.js';
import type { ServerContext } from '../route.js';
import { scenarioBody, scenariosIn } from './scenario.js';

const channel = z.string().optional().describe('Present when the channel is on.');
const address = z.object({
  id: z.string(),
  url: z.string(),
  sftpUrl: channel,
  smtpUrl: channel,
  amqpUrl: channel,
});

const addressOf = (server: ServerContext, sandbox: Sandbox): z.infer<typeof address> => ({
  id: sandbox.id,
  url: server.urlOf(sandbox),
  ...server.channelUrls(sandbox),
});

export const sandboxRoutes = [
  route({
    method: 'GET',
    path: '/sandboxes',
    summary: "The server's own sandbox, then the others",
    response: z.array(address),
    handle: ({ server }) => server.sandboxes.all.map((sandbox) => addressOf(server, sandbox)),
  }),
  route({
    method: 'POST',
    path: '/sandboxes',
    summary: 'Makes a sandbox, with a scenario if there is a body. Every route exists below its url too',
    body: scenarioBody,
    status: 201,
    response: address,
    handle: ({ server, body }) => addressOf(server, server.sandboxes.create(scenariosIn(body))),
  }),
  route({
    method: 'DELETE',
    path: '/sandboxes/{id}',
    summary: 'Frees a sandbox',
    status: 204,
    handle({ server, params: { id } }) {
      if (id === ROOT)
        throw new ControlError(
          400,
          "The server's own sandbox cannot be deleted. POST /__mock/reset empties it.",
        );
      if (!server.sandboxes.delete(id))
        throw new ControlError(404, `There is no sandbox ${quote(id)}. It was deleted, or has expired.`);
    },
  }),
];
