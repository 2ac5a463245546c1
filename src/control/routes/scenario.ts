import { z } from 'zod';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { loadScenarios, shippedFile } from '../../scenario/load.js';
import type { Scenario, Scenarios } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import type { Source } from '../../input/source.js';
import { route } from '../route.js';

/** A scenario, or the name of one that ships. A caller cannot name a file: the server's disk is not theirs. */
export const scenarioBody = z.union([
  scenarioSchema,
  z.string().describe('The name of a scenario that ships.'),
]);

export function scenariosIn(body: Source<Scenario | string>): Scenarios {
  return typeof body.data === 'string'
    ? loadScenarios(shippedFile(body.data))
    : [{ ...body, data: body.data }];
}

const rule = z.looseObject({
  index: z.int(),
  matched: z.int(),
  used: z.int(),
  remaining: z.int().optional(),
});

const response = z.object({
  descriptions: z.array(z.string()),
  rules: z
    .array(rule)
    .describe('Each rule as it was written, with its counts. Without remaining, it has no limit.'),
  limits: z.record(z.string(), z.int()),
  settings: z.record(z.string(), z.string()),
  quirks: z.array(z.string()),
});

function stateOf({ scenario }: Sandbox): unknown {
  const descriptions = scenario.scenarios.flatMap(({ data }) => data.description ?? []);
  return {
    descriptions,
    rules: scenario.rules.states,
    limits: scenario.limits,
    settings: scenario.settings,
    quirks: [...scenario.quirks],
  };
}

export const scenarioRoutes = [
  route({
    method: 'GET',
    path: '/scenario',
    summary: 'The scenario in force, and what is left of its rules',
    response,
    handle: ({ sandbox }) => stateOf(sandbox),
  }),
  route({
    method: 'PUT',
    path: '/scenario',
    summary: 'Replaces the scenario. An empty body clears it',
    body: scenarioBody,
    response,
    handle({ sandbox, body }) {
      sandbox.use(scenariosIn(body));
      return stateOf(sandbox);
    },
  }),
  route({
    method: 'POST',
    path: '/reset',
    summary: 'Goes back to the state at start',
    status: 204,
    handle: ({ sandbox }) => sandbox.reset(),
  }),
];
