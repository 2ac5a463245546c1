import type { z } from 'zod';
import { mapping } from '../../input/validate.js';
import type { Rule } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import { route } from '../route.js';

const { shape } = scenarioSchema as unknown as { shape: { rules: z.ZodOptional<z.ZodType<Rule[]>> } };

export const ruleRoutes = [
  route({
    method: 'POST',
    path: '/scenario/rules',
    summary: "Puts rules before the scenario's own. Its rules and expectations keep their counts",
    body: mapping({ rules: shape.rules.unwrap() }),
    status: 204,
    handle({ sandbox, body }) {
      const { scenarios, rules, expectations } = sandbox.scenario;
      sandbox.use([body, ...scenarios], { keepClock: true });
      const added = body.data.rules.length;
      for (const { index, matched, used, remaining } of rules.states)
        Object.assign(sandbox.scenario.rules.states[added + index], { matched, used, remaining });
      sandbox.scenario.expectations.splice(0, expectations.length, ...expectations);
    },
  }),
];
