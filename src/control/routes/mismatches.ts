import * as z from 'zod';
import { InputError } from '../../input/input-error.js';
import { mapping, text } from '../../input/validate.js';
import type { Sections } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { parsePeriod } from '../../scenario/period.js';
import { Schedule } from '../../services/msgs/outbound/schedule.js';
import { acceptCounterpart, openMismatches } from '../../services/msgs/second-gate.js';
import type { TradeMismatch } from '../../services/msgs/second-gate.js';
import { GATES } from '../../settlement/gates.js';
import { match } from '../../settlement/matching.js';
import { quote, suggest } from '../../text/suggest.js';
import { formatSeconds, formatSpan } from '../../time/iso.js';
import type { Span } from '../../time/span.js';
import type { ControlApi } from '../route.js';
import { yamlBody } from '../schemas.js';
import type { MismatchView } from '../types.js';

const MAX_LISTED = 2000;
const WH_PER_MWH = 1_000_000;

const mismatchView = z.object({
  trade: z.string(),
  mba: z.string(),
  period: z.string().describe('The ISP, as start/end.'),
  inBrp: z.string().optional(),
  outBrp: z.string().optional(),
  inMwh: z.number().describe('What the In BRP reported. It is positive from Out to In.'),
  outMwh: z.number().describe('What the Out BRP reported, in the same direction.'),
  matchedMwh: z.number().describe('The value that stands.'),
  firstGate: z.string().describe('From then on, a BRP may accept the other value.'),
  secondGate: z.string(),
}) satisfies z.ZodType<MismatchView>;

function viewOf(
  { trade, brps, claims, from, to }: TradeMismatch,
  matched = match(claims.in, claims.out),
): MismatchView {
  return {
    trade: trade.id,
    mba: trade.mba.id,
    period: formatSpan({ from, to }),
    inBrp: brps.in?.id,
    outBrp: brps.out?.id,
    inMwh: claims.in / WH_PER_MWH,
    outMwh: claims.out / WH_PER_MWH,
    matchedMwh: matched / WH_PER_MWH,
    firstGate: formatSeconds(GATES.bilateralTrade[trade.mba.country].closesAt(from)),
    secondGate: formatSeconds(GATES.bilateralAcceptance.closesAt(from)),
  };
}

function entryOf<S extends 'parties' | 'bilateralTrades'>(
  market: Market,
  section: S,
  field: string,
  id: string,
): Sections[S] {
  const found = market.get(section, id);
  if (found) return found;
  const ids = market.all(section).map((it) => it.id);
  throw new InputError({ field, message: `the market has no ${quote(id)}. ${suggest(id, ids)}` });
}

const acceptance = mapping({
  party: text(z.string()).describe('The BRP that gives way, by its id in the market.'),
  trade: text(z.string()).describe('An id under bilateralTrades in the market.'),
  period: text(z.string().refine(parsePeriod, 'must be a day such as 2025-10-26, or start/end')),
});

export function mismatchRoutes(api: ControlApi): void {
  api.get(
    '/mismatches',
    {
      schema: {
        summary: `The first ${MAX_LISTED} ISPs of bilateral trades whose two values differ and are not final`,
        querystring: mapping({ party: z.string().describe('Only the trades of this BRP.') }).partial(),
        response: { 200: z.array(mismatchView) },
      },
    },
    ({ sandbox, query: { party } }) =>
      openMismatches(
        sandbox,
        MAX_LISTED,
        party === undefined ? undefined : entryOf(sandbox.market, 'parties', 'party', party),
      ).map((it) => viewOf(it)),
  );

  api.post(
    '/mismatches/accept',
    {
      schema: {
        summary: "Lets a BRP accept its counterpart's values of a bilateral trade, between the two gates",
        body: yamlBody(acceptance),
        response: { 200: z.array(mismatchView) },
      },
    },
    async ({ sandbox, body: { data } }) => {
      // The first gate's confirmations go out before this one, which they would otherwise repeat.
      await sandbox.part(Schedule).catchUp();
      const party = entryOf(sandbox.market, 'parties', 'party', data.party);
      const trade = entryOf(sandbox.market, 'bilateralTrades', 'trade', data.trade);
      return acceptCounterpart(sandbox, trade, party, parsePeriod(data.period) as Span).map((it) =>
        viewOf(it, it.brps.in === party ? it.claims.out : it.claims.in),
      );
    },
  );
}
