import * as z from 'zod';
import { InputError } from '../../input/input-error.js';
import { mapping } from '../../input/validate.js';
import type { Market } from '../../market/market.js';
import { parsePeriod } from '../../scenario/period.js';
import { flowNamed } from '../../services/infs/flows/index.js';
import type { SeriesFlow } from '../../services/infs/flow.js';
import { INFS_FLOWS } from '../../services/infs/index.js';
import { allOffers } from '../../services/infs/select.js';
import type { Series } from '../../series/series.js';
import { quote, suggest } from '../../text/suggest.js';
import { dateOf, dayOf, daySpan } from '../../time/cet.js';
import type { Day } from '../../time/cet.js';
import { intersect, overlaps, union } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import type { ControlApi } from '../route.js';
import { versionsView } from '../versions-schema.js';
import { viewOfVersions } from '../versions-view.js';
import { versionsOf } from '../versions.js';

const isDate = (text: string): boolean => !text.includes('/') && parsePeriod(text) !== undefined;

const flowAndDay = {
  dataFlow: z.enum(INFS_FLOWS.filter((flow) => flow !== 'ARE')),
  day: z.string().refine(isDate, 'must be a day such as 2025-10-26').describe('A delivery day, in CET/CEST.'),
};

const dayNamed = (text: string): Day => dayOf((parsePeriod(text) as Span).from);

/** A flow's series on a day, by key. A series that changes hands is one series here. */
function seriesOn(market: Market, code: string, day: Day): Map<string, { series: Series; valid: Span[] }> {
  const found = new Map<string, { series: Series; valid: Span[] }>();
  for (const { series, span } of allOffers(market, flowNamed(code) as SeriesFlow)) {
    if (!overlaps(span, daySpan(day))) continue;
    const valid = union([...(found.get(series.key)?.valid ?? []), intersect(span, daySpan(day))]);
    found.set(series.key, { series, valid });
  }
  return found;
}

export function versionRoutes(api: ControlApi): void {
  api.get(
    '/versions/series',
    {
      schema: {
        summary: "The names of a flow's series on a day, for /versions",
        querystring: mapping(flowAndDay),
        response: { 200: z.array(z.string()) },
      },
    },
    ({ sandbox, query }) => [...seriesOn(sandbox.market, query.dataFlow, dayNamed(query.day)).keys()],
  );

  api.get(
    '/versions',
    {
      schema: {
        summary: "How a day's values change from first to final, with the versions that are still to come",
        querystring: mapping({ ...flowAndDay, series: z.string().describe('One of /versions/series.') }),
        response: { 200: versionsView },
      },
    },
    async ({ sandbox, query }) => {
      const day = dayNamed(query.day);
      const all = seriesOn(sandbox.market, query.dataFlow, day);
      const found = all.get(query.series);
      if (!found) {
        const message = `${query.dataFlow} has no series ${quote(query.series)} on ${dateOf(day)}.`;
        throw new InputError({
          field: 'series',
          message: `${message} ${suggest(query.series, [...all.keys()])}`,
        });
      }
      return viewOfVersions(
        sandbox,
        found.series,
        day,
        await versionsOf(sandbox, found.series, day, found.valid),
      );
    },
  );
}
