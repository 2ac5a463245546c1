import { boolean, mapping } from '../../input/validate.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { joinScenarios } from '../../scenario/join.js';
import { expandScenario } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import type { ControlApi } from '../route.js';
import { maskPasswords, restorePasswords, writeScenario } from '../scenario-text.js';
import { NO_CONTENT, textResponse, yamlBody } from '../schemas.js';

const inForce = ({ scenario, template }: Sandbox): Scenario =>
  joinScenarios(scenario.scenarios, template.market.file);

const clockOf = ({ clock }: Scenario): string => JSON.stringify([clock?.now, clock?.frozen]);

export function scenarioTextRoutes(api: ControlApi): void {
  api.get(
    '/scenario.yaml',
    {
      schema: {
        summary: 'The scenarios in force as one file for --scenario, with any passwords that they set',
        querystring: mapping({ masked: boolean().describe('Writes ******** for each password.') }).partial(),
        response: { 200: textResponse('application/yaml') },
      },
    },
    ({ sandbox, query }, reply) => {
      reply
        .type('application/yaml; charset=utf-8')
        .header('Content-Disposition', 'attachment; filename="scenario.yaml"');
      return writeScenario(query.masked ? maskPasswords(inForce(sandbox)) : inForce(sandbox));
    },
  );

  api.put(
    '/scenario.yaml',
    {
      schema: {
        summary:
          'Replaces the scenario by an edited copy. Masked passwords stay, and so does the clock unless it was edited',
        body: yamlBody(scenarioSchema),
        response: { 204: NO_CONTENT },
      },
    },
    ({ sandbox, body }, reply) => {
      const before = inForce(sandbox);
      sandbox.use(
        expandScenario(body).map((source) => restorePasswords(source, before)),
        {
          keepClock: clockOf(body.data) === clockOf(before),
        },
      );
      return reply.code(204).send();
    },
  );
}
