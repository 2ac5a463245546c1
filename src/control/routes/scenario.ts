import * as z from 'zod';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { expandScenario, loadScenarios, shippedFile } from '../../scenario/load.js';
import type { Scenario, Scenarios } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import type { Source } from '../../input/source.js';
import type { ControlApi } from '../route.js';
import { NO_CONTENT, yamlBody } from '../schemas.js';
import { ownWarnings, ownWarningsShape } from './warnings.js';

/** A scenario, or the name of one that ships. A caller cannot name a file: the server's disk is not theirs. */
export const shippedName = z.string().describe('The name of a scenario that ships.');
const scenarioBody = z.union([scenarioSchema, shippedName]);

export function scenariosIn(body: Source<Scenario | string>): Scenarios {
  return typeof body.data === 'string'
    ? loadScenarios(shippedFile(body.data))
    : expandScenario({ ...body, data: body.data });
}

const rule = z.looseObject({
  index: z.int(),
  matched: z.int(),
  used: z.int(),
  remaining: z.int().optional(),
});

const response = z.object({
  keys: z.array(z.string()).describe('The keys that the scenario sets. Empty when none is in force.'),
  descriptions: z.array(z.string()),
  rules: z
    .array(rule)
    .describe('Each rule as it was written, with its counts. Without remaining, it has no limit.'),
  limits: z.record(z.string(), z.int()),
  settings: z.record(z.string(), z.union([z.string(), z.array(z.string())])),
  quirks: z.array(z.string()),
});

function stateOf({ scenario }: Sandbox): object {
  const descriptions = scenario.scenarios.flatMap(({ data }) => data.description ?? []);
  return {
    keys: [...new Set(scenario.scenarios.flatMap(({ data }) => Object.keys(data)))].filter(
      (key) => key !== '$schema',
    ),
    descriptions,
    rules: scenario.rules.states,
    limits: scenario.limits,
    settings: scenario.settings,
    quirks: [...scenario.quirks],
  };
}

export function scenarioRoutes(api: ControlApi): void {
  api.get(
    '/scenario',
    {
      schema: {
        summary: 'The scenario in force, and what is left of its rules',
        response: { 200: response },
      },
    },
    ({ sandbox }) => stateOf(sandbox),
  );

  api.put(
    '/scenario',
    {
      schema: {
        summary: 'Replaces the scenario. An empty body clears it',
        body: yamlBody(scenarioBody),
        response: { 200: response.extend(ownWarningsShape) },
      },
    },
    async ({ sandbox, body }) => {
      sandbox.use(scenariosIn(body));
      return { ...stateOf(sandbox), ...(await ownWarnings(sandbox)) };
    },
  );

  api.post(
    '/reset',
    {
      config: { survivesReset: true },
      schema: { summary: 'Goes back to the state at start', response: { 204: NO_CONTENT } },
    },
    ({ sandbox }, reply) => {
      sandbox.reset();
      return reply.code(204).send();
    },
  );
}
