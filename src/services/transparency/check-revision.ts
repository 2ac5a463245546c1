import type { Block } from '../../documents/model.js';
import type { TransparencyInspection } from './inspect.js';
import type { Review } from './review.js';
import type { Revision } from './store.js';
import type { SeriesSummary } from './summary.js';
import { offsetOf, textOf } from './table.js';
import { ALLOCATION, BIDS, USE_OF_ALLOCATION } from './tables.js';

/** 12.3.i updates the document of 12.3.h. */
const familyOf = (dataFlow: string | undefined): string | undefined =>
  dataFlow === USE_OF_ALLOCATION.dataFlow ? ALLOCATION.dataFlow : dataFlow;

function checkBids(bids: SeriesSummary[], last: Revision, review: Review): void {
  const byId = new Map(bids.map((bid) => [bid.id, bid]));
  const changed: SeriesSummary[] = [];
  let withdraws = false;
  for (const before of last.series) {
    const bid = byId.get(before.id);
    const gone = `The bid was in revision ${last.revision}, and its Bid_TimeSeries is missing.`;
    if (!bid && before.isWithdrawn)
      review.of(before.id).doubt('withdrawn-bid-dropped', `${gone} Keep it, with volume zero.`);
    else if (!bid)
      review
        .of(before.id)
        .object('seriesMissing', `${gone} A withdrawn bid returns with quantity.quantity 0.`);
    else if (bid.isWithdrawn && !before.isWithdrawn) withdraws = true;
    else if (bid.fingerprint !== before.fingerprint) changed.push(bid);
  }
  if (withdraws && changed.length > 0) {
    const text =
      'The bid has changed in a revision that withdraws another. The guide wants the other bids as they were.';
    review.of(changed[0].id).doubt('changed-with-withdrawal', text);
  }
}

function checkAllocations(series: SeriesSummary[], last: Revision, review: Review): void {
  const given = new Set(series.map(({ allocation }) => allocation));
  for (const { id, allocation } of last.series.filter((it) => !given.has(it.allocation))) {
    const text = `Revision ${last.revision} had a TimeSeries with ${allocation}. An update for article 12.3.i must carry the data for 12.3.h too.`;
    review.of(id).object('seriesMissing', text);
  }
}

/** Holds a document against the last accepted one with its sender and mRID. */
export function checkRevision(
  { dataFlow, series }: TransparencyInspection,
  header: Block,
  last: Revision | undefined,
  review: Review,
): void {
  const revision = Number(textOf(header, 'revisionNumber'));
  const object = (rule: string): void =>
    review.object('version', `revisionNumber is ${revision}. ${rule}`, offsetOf(header, 'revisionNumber'));
  if (!last) {
    if (revision > 1)
      object('No document with this mRID has been accepted, and the first revision must be 1.');
    return;
  }
  if (familyOf(last.dataFlow) !== familyOf(dataFlow)) {
    const text = 'mRID is that of an accepted document of another type. Each document needs its own.';
    return review.object('version', text, offsetOf(header, 'mRID'));
  }
  if (revision <= last.revision)
    return object(`Revision ${last.revision} has been accepted, and an update must be higher.`);
  if (dataFlow === BIDS.dataFlow) checkBids(series, last, review);
  if (dataFlow === USE_OF_ALLOCATION.dataFlow) checkAllocations(series, last, review);
}
