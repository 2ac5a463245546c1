import type { z } from 'zod';
import { mapping } from '../../input/validate.js';
import type { Rule } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import type { ControlApi } from '../route.js';
import { NO_CONTENT, yamlBody } from '../schemas.js';

const { shape } = scenarioSchema as unknown as { shape: { rules: z.ZodOptional<z.ZodType<Rule[]>> } };

export function ruleRoutes(api: ControlApi): void {
  api.post(
    '/scenario/rules',
    {
      schema: {
        summary: "Puts rules before the scenario's own. Its rules and expectations keep their counts",
        body: yamlBody(mapping({ rules: shape.rules.unwrap() })),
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
