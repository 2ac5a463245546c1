import { InputError } from '../../input/input-error.js';
import type { Market } from '../../market/market.js';
import { QUARTER_ISP, assetTypeAt } from '../../market/milestones.js';
import { exampleSenders } from '../../exchange/example-senders.js';
import type { ExampleSender } from '../../exchange/example-senders.js';
import type { Example } from '../../exchange/service.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { coverageOf } from '../../settlement/coverage.js';
import { pendingOf } from '../../settlement/pending.js';
import { contentTypeOf } from '../../soap/write.js';
import { dayAt, dayOf, daySpan, dayStart } from '../../time/cet.js';
import { formatSeconds } from '../../time/iso.js';
import { clip, hull, intersect, startOf, until } from '../../time/span.js';
import { spansOf } from '../../time/timeline.js';
import type { InfsFlow, Offer, SeriesFlow } from './flow.js';
import { INFS_PATH } from './index.js';
import { offersFor } from './select.js';
import { writeRequest } from './write-request.js';
import type { Components } from './write-request.js';

/** With more series than this, an example filters down to one. */
const MANY_SERIES = 60;

/** Asks for the latest past day on which the sender has data, so that it fits any market and clock. */
function seriesComponents(
  sandbox: Sandbox,
  flow: SeriesFlow,
  { party, role }: ExampleSender,
): Components | undefined {
  const { market, books } = sandbox;
  const now = sandbox.clock.now();
  const offers = offersFor(market, flow, party, role);
  // With `publication`, yesterday may not have come yet.
  let last = dayAt(now) - 1;
  while (offers.some(({ series }) => pendingOf(books, series, daySpan(last)).length > 0)) last--;
  const held = clip(spansOf(party.roles, role), until(dayStart(last + 1)));
  let best: { offer: Offer; end: number } | undefined;
  for (const offer of offers) {
    const { to: end } = hull(clip(held, offer.span));
    if (end <= (best?.end ?? 0)) continue;
    if (coverageOf(books, offer.series, intersect(offer.span, daySpan(dayOf(end - 1))), now).length > 0)
      best = { offer, end };
  }
  if (!best) return undefined;
  const { offer } = best;
  const day = daySpan(dayOf(best.end - 1));
  const components: Components = [
    ['TimeInterval', [day.from, day.to].map((quarter) => formatSeconds(startOf(quarter))).join('/')],
    ['TimeResolution', day.from >= QUARTER_ISP && flow.resolutions.includes('PT15M') ? 'PT15M' : 'PT1H'],
  ];
  for (const { name, required, choices = [], sections = [], meanings } of flow.attributes) {
    const own = [offer.filters[name]].flat()[0];
    if (!required && !(own && offers.length > MANY_SERIES)) continue;
    const value = own ?? choices[0];
    const entity = sections.map((section) => market.get(section, value)).find(Boolean);
    components.push([name, entity ?? (meanings ? assetTypeAt(value, now) : value)]);
  }
  return components;
}

/** A country that has MGAs. Denmark comes last, as it is answered with a finding. */
function countryOf(market: Market): string {
  const countries = market.all('mgas').flatMap(({ mba }) => mba.map(({ value }) => value.country));
  return countries.find((country) => country !== 'DK') ?? countries.at(0) ?? 'FI';
}

export function infsExample(sandbox: Sandbox, flow: InfsFlow, baseUrl: string, user?: string): Example {
  const { market, clock } = sandbox;
  for (const sender of exampleSenders(market, flow, user)) {
    const components: Components | undefined =
      'offers' in flow ? seriesComponents(sandbox, flow, sender) : [['Country', countryOf(market)]];
    if (!components) continue;
    const now = clock.now();
    const request = writeRequest(sender, [['DataFlow', flow.code], ...components], {
      id: `example-${Math.floor(now / 1000)}`,
      now,
      address: baseUrl + INFS_PATH,
    });
    // Not a spread, which would write the bare document although few ask for it.
    return Object.assign(request, {
      contentType: contentTypeOf('1.2'),
      path: INFS_PATH,
      user: sender.credentials.username,
    });
  }
  throw new InputError({
    field: 'user',
    message: `${user ?? 'no party'} has ${user ? 'no ' : ''}${flow.code} data up to ${formatSeconds(clock.now())}`,
  });
}
