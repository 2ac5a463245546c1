import { mapping } from '../../input/validate.js';
import { marketAsScenario } from '../../market/wrong-kind.js';
import { scenarioKeys } from '../../scenario/schema.js';
import type { ControlApi } from '../route.js';
import { NO_CONTENT, yamlBody } from '../schemas.js';

export function ruleRoutes(api: ControlApi): void {
  api.post(
    '/scenario/rules',
    {
      schema: {
        summary: "Puts rules before the scenario's own. Its rules and expectations keep their counts",
        body: yamlBody(mapping({ rules: scenarioKeys.rules }, marketAsScenario)),
        response: { 204: NO_CONTENT },
      },
    },
    ({ sandbox, body }, reply) => {
      const { scenarios, rules, expectations } = sandbox.scenario;
      sandbox.use([body, ...scenarios], { keepClock: true });
      sandbox.scenario.rules.continueFrom(rules);
      sandbox.scenario.expectations.splice(0, expectations.length, ...expectations);
      return reply.code(204).send();
    },
  );
}
