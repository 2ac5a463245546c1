import { amountColumn, negated } from '../../documents/columns.js';
import type { MeasuredColumn } from '../../documents/columns.js';
import { BRP, BSP } from '../../codes/codes.js';
import { withNames } from '../../codes/naming.js';
import { BSP_GO_LIVE } from '../../market/milestones.js';
import { RESERVE_TYPES, RESERVES, reasonMismatch } from '../../market/reserves.js';
import type { ReserveType } from '../../market/reserves.js';
import { formatQuarter, formatSpan } from '../../time/iso.js';
import type { Span } from '../../time/span.js';
import { badRequest } from './faults.js';
import type { Query } from './query.js';

// What activated and capacity reserves share.

export const RESERVE_VISIBILITY =
  'A BRP sees its own reserves before the BSP go-live on 2022-10-10, and a BSP its own from then on.';

/** Settles a BusinessType of All from the reason code, and holds the codes against each other. */
export function checkReserveCodes(query: Query): void {
  const { values } = query;
  const [first, second, extra] = (values.ReasonCode ?? []) as (string | undefined)[];
  const offset = query.offsetOf('ReasonCode');
  if (extra)
    throw badRequest(
      'The attribute ReasonCode may be given at most twice.',
      'Send one request for each combination.',
      offset,
    );
  if (values.BusinessType?.[0] === 'All') {
    const type = RESERVE_TYPES.find((it) => first && RESERVES[it].reasons.includes(first));
    if (!type)
      throw badRequest(
        'A request can contain only one business type.',
        `Use ${withNames('reserveType', RESERVE_TYPES)}, or add a ReasonCode that settles it.`,
        query.offsetOf('BusinessType'),
      );
    values.BusinessType = [type];
  }
  const mismatch = first && reasonMismatch(reserveTypeOf(query), first, second);
  if (mismatch)
    throw badRequest('The combination of business type and reason code is not allowed.', mismatch, offset);
}

export const reserveTypeOf = ({ values }: Query): ReserveType => values.BusinessType?.[0] as ReserveType;

export function reserveAmountColumn(
  { settings }: Query,
  read: MeasuredColumn['read'],
  withheld: MeasuredColumn['withheld'],
): MeasuredColumn {
  const amount = amountColumn(read, withheld);
  return settings.paymentSign === 'negative' ? amount : negated(amount);
}

function goLiveConflict({ role }: Query, span: Span): string | undefined {
  if (span.from < BSP_GO_LIVE && span.to > BSP_GO_LIVE) return 'spans the BSP go-live';
  if (role === BRP && span.from >= BSP_GO_LIVE) return 'lies after the BSP go-live, where only a BSP may ask';
  return role === BSP && span.to <= BSP_GO_LIVE
    ? 'lies before the BSP go-live, where only a BRP may ask'
    : undefined;
}

export function checkBspGoLive(query: Query): void {
  const conflict = goLiveConflict(query, query.span);
  if (!conflict) return;
  const widened = goLiveConflict(query, query.asked)
    ? ''
    : `${query.resolution} widens it to ${formatSpan(query.span)}, so use a finer resolution. `;
  const advice = `${widened}Ask as BRP (A08) up to ${formatQuarter(BSP_GO_LIVE)}, and as BSP (A46) from then on.`;
  throw badRequest(
    `[INVALID_TIME_INTERVAL] The time interval ${conflict}.`,
    advice,
    query.offsetOf('TimeInterval'),
  );
}
