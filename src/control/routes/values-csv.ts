import * as z from 'zod';
import { InputError } from '../../input/input-error.js';
import { sourceOf } from '../../input/source.js';
import { mapping, validate } from '../../input/validate.js';
import type { ControlApi } from '../route.js';
import { BodySchema, textResponse } from '../schemas.js';
import type { ReceivedBody } from '../schemas.js';
import { MAX_CSV_LENGTH, valuesCsv } from '../values-csv.js';
import { seriesView } from '../views.js';

const answer = z.looseObject({ series: z.array(seriesView) });

/** An answer is too large for the YAML reader. */
function readAnswer({ bytes }: ReceivedBody): z.infer<typeof answer> {
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new InputError('The body is not JSON. Send what POST /__mock/requests answered.');
  }
  return validate(answer, sourceOf(data)).data;
}

export function valuesCsvRoutes(api: ControlApi): void {
  // It takes the answer, since asking again would use up rules and count towards expectations.
  api.post(
    '/values.csv',
    {
      schema: {
        summary: 'Turns the series that POST /requests gave into CSV',
        querystring: mapping({
          decimal: z
            .enum(['point', 'comma'])
            .describe('With comma, the columns are set apart by semicolons.'),
        }).partial(),
        body: new BodySchema(['application/json'], answer, MAX_CSV_LENGTH, readAnswer),
        response: { 200: textResponse('text/csv') },
      },
    },
    ({ body, query }, reply) => {
      const text = valuesCsv(body.series, query.decimal === 'comma' ? ',' : '.');
      reply.type('text/csv; charset=utf-8');
      return text;
    },
  );
}
