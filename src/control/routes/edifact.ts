import * as z from 'zod';
import { InputError } from '../../input/input-error.js';
import { quote, suggest } from '../../text/suggest.js';
import { mapping } from '../../input/validate.js';
import type { Market } from '../../market/market.js';
import { listSeries } from '../../services/msgs/edifact/store.js';
import type { StoredSeries } from '../../services/msgs/edifact/store.js';
import { parsePeriod } from '../../scenario/period.js';
import { EDIFACT_FLOWS } from '../../services/msgs/index.js';
import type { ControlApi } from '../route.js';

const storedSeries = z.object({
  dataFlow: z.string(),
  mga: z.string(),
  brp: z.string().optional(),
  supplier: z.string().optional(),
  product: z.string().optional(),
  sender: z.string(),
  messageId: z.string(),
  documentId: z.string(),
  transactionId: z.string(),
  time: z.string(),
  resolution: z.string(),
  values: z.array(
    z.object({
      start: z.string(),
      end: z.string(),
      kwh: z.number().nullable(),
      quality: z.string().optional(),
    }),
  ),
}) satisfies z.ZodType<StoredSeries>;

/** Takes an id in the market, or a Swedish code. */
function idOf(
  market: Market,
  section: 'mgas' | 'parties',
  field: string,
  given?: string,
): string | undefined {
  if (given === undefined) return undefined;
  const code = { code: given, codingScheme: 'NSE' };
  const found =
    market.get(section, given) ??
    (section === 'mgas' ? market.byCode(section, code) : market.partyByAnyCode(code));
  if (found) return found.id;
  const ids = market.all(section).map(({ id }) => id);
  throw new InputError({ field, message: `the market has no ${quote(given)}. ${suggest(given, ids)}` });
}

export function edifactRoutes(api: ControlApi): void {
  api.get(
    '/edifact/series',
    {
      schema: {
        summary: 'The loadshares and load profiles that were accepted, oldest first',
        querystring: mapping({
          dataFlow: z.enum(EDIFACT_FLOWS),
          mga: z.string().describe('An id in the market, or a Swedish code.'),
          brp: z.string().describe('An id in the market, or an Ediel id.'),
          period: z
            .string()
            .refine(parsePeriod, 'must be a day such as 2025-10-26, or start/end')
            .describe('Only values that overlap this day or start/end.'),
        }).partial(),
        response: { 200: z.array(storedSeries) },
      },
    },
    ({ sandbox: { database, market }, query: { dataFlow, mga, brp, period } }) =>
      listSeries(database, {
        dataFlow,
        mga: idOf(market, 'mgas', 'mga', mga),
        brp: idOf(market, 'parties', 'brp', brp),
        span: period === undefined ? undefined : parsePeriod(period),
      }),
  );
}
