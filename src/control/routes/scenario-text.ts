import { boolean, mapping } from '../../input/validate.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { joinScenarios } from '../../scenario/join.js';
import { expandScenario } from '../../scenario/load.js';
import { withFilePaths, withFilesInline, withFilesOf } from '../../scenario/named-files.js';
import type { Scenario } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import type { ControlApi } from '../route.js';
import { maskPasswords, restorePasswords, writeScenario } from '../scenario-text.js';
import { NO_CONTENT, textResponse, yamlBody } from '../schemas.js';

const inForce = ({ scenario, template }: Sandbox, isForEditing: boolean): Scenario =>
  joinScenarios(scenario.scenarios.map(isForEditing ? withFilePaths : withFilesInline), template.market.file);

const clockOf = ({ clock }: Scenario): string => JSON.stringify([clock?.now, clock?.frozen]);

export function scenarioTextRoutes(api: ControlApi): void {
  api.get(
    '/scenario.yaml',
    {
      schema: {
        summary: 'The scenarios in force as one file for --scenario, with any passwords that they set',
        querystring: mapping({
          editing: boolean().describe('Masks passwords, and names files in place of holding their text.'),
        }).partial(),
        response: { 200: textResponse('application/yaml') },
      },
    },
    ({ sandbox, query }, reply) => {
      reply
        .type('application/yaml; charset=utf-8')
        .header('Content-Disposition', 'attachment; filename="scenario.yaml"');
      const scenario = inForce(sandbox, query.editing ?? false);
      return writeScenario(query.editing ? maskPasswords(scenario) : scenario);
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
      const before = inForce(sandbox, true);
      const scenarios = expandScenario(
        withFilesOf(sandbox.scenario.scenarios, restorePasswords(body, before)),
      );
      const after = joinScenarios(scenarios, sandbox.template.market.file);
      sandbox.use(scenarios, { keepClock: clockOf(after) === clockOf(before) });
      return reply.code(204).send();
    },
  );
}
