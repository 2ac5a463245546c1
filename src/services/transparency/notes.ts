import { listOf, quote } from '../../text/suggest.js';
import { NORDIC_DOMAIN } from '../../codes/codes.js';
import { intervalOf } from './check-periods.js';
import * as at from './names.js';
import { offsetOf, textOf } from './table.js';
import type { Note } from './table.js';

// The notes beside the dependency tables.

const LINKS = ['linkedBidsIdentification', 'multipartBidIdentification', 'exclusiveBidsIdentification'];
/** Redispatching, countertrading and other remedial action. */
const PURPOSES = ['B55', 'B56', 'B57'];
/** Internal congestion and operational security. */
const RR_CAUSES = ['B46', 'B47'];

export const oneKindOfLink: Note = ({ series }, review) => {
  const given = LINKS.filter((name) => name in series.values);
  if (given.length > 1)
    review.object('dependency', `${listOf(given, 'and')} exclude each other.`, offsetOf(series, given[1]));
};

export const reasonsOfUnavailableBid: Note = ({ header, series }, review) => {
  if (textOf(series, 'status') !== 'A11') return;
  const isStandardRr = textOf(header, at.PROCESS) === 'A46' && at.STANDARD in series.values;
  const permitted = isStandardRr ? [...RR_CAUSES, ...PURPOSES] : PURPOSES;
  const reasons = (series.groups.Reason ?? []).map((it) => ({
    code: textOf(it, 'code') ?? '',
    offset: it.offset,
  }));
  const wrong = reasons.find(({ code }) => !permitted.includes(code));
  if (wrong) {
    const text = `Reason code is ${quote(wrong.code)}. For this bid it must be ${listOf(permitted)}.`;
    return review.object('dependency', text, wrong.offset);
  }
  const most = isStandardRr ? 2 : 1;
  if (reasons.length > most) {
    const text = `Reason occurs ${reasons.length} times. An unavailable standard RR bid may have two, and any other one.`;
    return review.object('dependency', text, reasons[most].offset);
  }
  const causes = reasons.filter(({ code }) => RR_CAUSES.includes(code));
  if (isStandardRr && causes.length !== 1) {
    const text = `An unavailable standard RR bid needs exactly one Reason with the code ${listOf(RR_CAUSES)}.`;
    review.object(causes.length > 0 ? 'dependency' : 'missing', text, offsetOf(series, 'status'));
  }
};

export const productOfBid: Note = ({ header, series }, review) => {
  const standard = textOf(series, at.STANDARD);
  if (!standard && !textOf(series, at.ORIGINAL))
    review.doubt('no-product', `The bid has neither ${at.STANDARD} nor ${at.ORIGINAL}.`, series.offset);
  if ((standard === 'A05' || standard === 'A07') && textOf(header, at.PROCESS) !== 'A47') {
    const text = `${at.STANDARD} ${standard} is an mFRR product, and ${at.PROCESS} is not A47.`;
    review.doubt('product-of-other-process', text, offsetOf(series, at.STANDARD));
  }
};

export const validityOfBid: Note = ({ series }, review) => {
  const validity = series.values[at.VALIDITY];
  if (validity) intervalOf(at.VALIDITY, validity.text, validity.offset, review);
};

/** Four tables say that A02 is yes. The code list, and the table of 12.3.a, say A01. */
export const cancellation: Note = ({ series }, review) => {
  if (textOf(series, 'cancelledTS') !== 'A02') return;
  const text =
    'cancelledTS A02 means no in the code list, whatever the guide says. Use A01 to cancel a series.';
  review.doubt('not-cancelled', text, offsetOf(series, 'cancelledTS'));
};

export const someQuantity: Note = ({ series }, review) => {
  for (const { columns, offsets } of series.periods) {
    const given = Object.values(columns);
    const offset = offsets.find((_, index) => given.every((column) => Number.isNaN(column?.[index])));
    if (offset) return review.doubt('empty-point', 'A Point has none of the three quantities.', offset);
  }
};

export const wholeInterval: Note = ({ header, series }, review) => {
  const whole = textOf(header, at.INTERVAL);
  const other = series.periods.find(({ interval }) => interval !== whole);
  if (!whole || !other) return;
  const text = `timeInterval is ${quote(other.interval)}. It must equal the document's ${at.INTERVAL}.`;
  review.object('interval', text, other.offset);
};

export const regionOnBothSides: Note = ({ series }, review) => {
  const [to, from] = [at.ACQUIRING, at.CONNECTING].map((name) => textOf(series, name));
  if (!to || !from || to === from || ![to, from].includes(NORDIC_DOMAIN.code)) return;
  const text = `${at.ACQUIRING} and ${at.CONNECTING} must both be bidding zones, or both the region.`;
  review.object('domain', text, offsetOf(series, at.ACQUIRING));
};
