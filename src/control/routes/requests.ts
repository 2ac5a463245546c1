import * as z from 'zod';
import { mapping, text } from '../../input/validate.js';
import type { InfsFlow } from '../../services/infs/flow.js';
import { flowNamed } from '../../services/infs/flows/index.js';
import { ROLES } from '../../codes/codes.js';
import { ATTRIBUTES, INFS_FLOWS } from '../../services/infs/index.js';
import { getData } from '../get-data.js';
import { getRoute } from '../get-route.js';
import type { ControlApi } from '../route.js';
import { yamlBody } from '../schemas.js';
import { answerView, routeAnswerView } from '../views.js';

const value = text(
  z
    .string()
    .max(200)
    .regex(/^\P{Cc}*$/u, 'must be one line of text'),
);
const values = z.union([value, z.array(value).max(100)]).optional();

const question = mapping({
  user: text(z.string()),
  party: text(z.string())
    .optional()
    .describe("Which of the user's parties asks. Without it, the first that may."),
  role: z.enum(ROLES).optional(),
  dataFlow: z.enum(INFS_FLOWS),
  attributes: mapping(
    Object.fromEntries(ATTRIBUTES.filter((name) => name !== 'DataFlow').map((name) => [name, values])),
  )
    .optional()
    .describe('The RequestComponents. A party, an area or an object is given by its code or its id.'),
});

const target = mapping({
  path: text(z.string().max(8000)).describe('The path and query, such as /opendata/EXP06/Banks.'),
});

export function requestRoutes(api: ControlApi): void {
  api.post(
    '/requests/get',
    {
      schema: {
        summary: 'Sends a GET to Open Data on the channel manual, and gives the outcome and the body',
        body: yamlBody(target),
        response: { 200: routeAnswerView },
      },
    },
    ({ mock, sandbox, body: { data } }) => getRoute(sandbox, data.path, mock.urlOf(sandbox)),
  );

  api.post(
    '/requests',
    {
      schema: {
        summary:
          'Sends a GetData as a user, on the channel manual, and gives the answer as XML and as numbers',
        body: yamlBody(question),
        response: { 200: answerView },
      },
    },
    ({ mock, sandbox, body: { data } }) =>
      getData(sandbox, flowNamed(data.dataFlow) as InfsFlow, data, mock.urlOf(sandbox)),
  );
}
