import * as z from 'zod';
import { sourceOf } from '../../input/source.js';
import { mapping } from '../../input/validate.js';
import { marketAsScenario } from '../../market/wrong-kind.js';
import { expandScenario } from '../../scenario/load.js';
import { scenarioKeys } from '../../scenario/schema.js';
import { quote } from '../../text/suggest.js';
import { ROOT } from '../../sandbox/sandbox.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { ControlError } from '../route.js';
import type { ControlApi, ServerContext } from '../route.js';
import { NO_CONTENT, yamlBody } from '../schemas.js';
import { sandboxName } from '../sandbox-name.js';
import { scenariosIn, shippedName } from './scenario.js';
import { ownWarnings, ownWarningsShape } from './warnings.js';

const channel = z.string().optional().describe('Present when the channel is on.');
const address = z.object({
  id: z.string(),
  name: z.string().optional(),
  url: z.string(),
  sftpUrl: channel,
  smtpUrl: channel,
  amqpUrl: channel,
});

const addressOf = (server: ServerContext, sandbox: Sandbox): z.infer<typeof address> => ({
  id: sandbox.id,
  name: sandbox.name,
  url: server.urlOf(sandbox),
  ...server.channelUrls(sandbox),
});

export function sandboxRoutes(api: ControlApi): void {
  api.get(
    '/sandboxes',
    { schema: { summary: "The server's own sandbox, then the others", response: { 200: z.array(address) } } },
    ({ mock }) => mock.sandboxes.all.map((sandbox) => addressOf(mock, sandbox)),
  );

  api.post(
    '/sandboxes',
    {
      config: { survivesReset: true },
      schema: {
        summary: 'Makes a sandbox, with a scenario if there is a body. Every route exists below its url too',
        // For a client that sends a file as the body, and so cannot add keys to it.
        querystring: z.object({ name: sandboxName, include: scenarioKeys.include.optional() }),
        body: yamlBody(
          z.union([mapping({ name: sandboxName, ...scenarioKeys }, marketAsScenario).partial(), shippedName]),
        ),
        response: { 201: address.extend(ownWarningsShape) },
      },
    },
    async ({ mock, query, body }, reply) => {
      const { name, ...keys } = typeof body.data === 'string' ? { name: undefined } : body.data;
      const scenarios = [
        ...expandScenario(sourceOf({ include: query.include })).slice(0, -1),
        ...scenariosIn({ ...body, data: typeof body.data === 'string' ? body.data : keys }),
      ];
      const sandbox = mock.sandboxes.create(scenarios, query.name ?? name);
      return reply.code(201).send({ ...addressOf(mock, sandbox), ...(await ownWarnings(sandbox)) });
    },
  );

  api.delete(
    '/sandboxes/:id',
    {
      config: { survivesReset: true },
      schema: {
        summary: 'Frees a sandbox',
        params: z.object({ id: z.string() }),
        response: { 204: NO_CONTENT },
      },
    },
    ({ mock, params: { id } }, reply) => {
      if (id === ROOT)
        throw new ControlError(
          400,
          "The server's own sandbox cannot be deleted. POST /__mock/reset empties it.",
        );
      if (!mock.sandboxes.delete(id))
        throw new ControlError(404, `There is no sandbox ${quote(id)}. It was deleted, or has expired.`);
      return reply.code(204).send();
    },
  );
}
