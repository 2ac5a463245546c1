import { NORDIC_DOMAIN } from '../../codes/codes.js';
import type { Span } from '../../time/span.js';
import { node } from '../../xml/write.js';
import type { Dialect } from '../layout.js';
import { isCode, isSpan } from '../model.js';
import type { Fields } from '../model.js';
import { boundaryFor, timeFor } from '../quirks.js';

export const PARTIES = ['SenderIdentification', 'SenderRole', 'ReceiverIdentification', 'ReceiverRole'];

const INTERVALS = [
  'ScheduleTimeInterval',
  'TimePeriodCovered',
  'ReserveBidTimeInterval',
  'PublicationTimeInterval',
  'AccountingPeriod',
  'DocumentTimeInterval',
] as const;

/** The older ENTSO-E and NEG documents, whose leaves hold their value in the attribute v. */
export const entsoe: Dialect = {
  names: { interval: 'TimeInterval', resolution: 'Resolution', position: 'Pos', point: 'Interval' },
  heading: {
    id: ['DocumentIdentification'],
    version: ['DocumentVersion'],
    type: ['DocumentType'],
    sender: ['SenderIdentification'],
    senderRole: ['SenderRole'],
    receiver: ['ReceiverIdentification'],
    receiverRole: ['ReceiverRole'],
    interval: INTERVALS,
  },

  // Each layout picks its own name for the time and the interval from these.
  header: ({
    id,
    created,
    sender,
    senderRole,
    receiver,
    receiverRole,
    interval,
  }): Fields & Record<(typeof INTERVALS)[number], Span | undefined> => ({
    DocumentIdentification: id,
    DocumentVersion: '1',
    SenderIdentification: sender,
    SenderRole: senderRole,
    ReceiverIdentification: receiver,
    ReceiverRole: receiverRole,
    CreationDateTime: created,
    DocumentDateTime: created,
    ScheduleTimeInterval: interval,
    TimePeriodCovered: interval,
    ReserveBidTimeInterval: interval,
    PublicationTimeInterval: interval,
    AccountingPeriod: interval,
    DocumentTimeInterval: interval,
    Domain: NORDIC_DOMAIN,
  }),

  leaf(name, value, quirks) {
    if (isCode(value)) return node(name, undefined, { v: value.code, codingScheme: value.codingScheme });
    if (isSpan(value))
      return node(name, undefined, {
        v: `${boundaryFor(quirks, value.from)}/${boundaryFor(quirks, value.to)}`,
      });
    return node(name, undefined, { v: value instanceof Date ? timeFor(quirks, value) : value });
  },

  around: (element, prefix) => [`<${prefix}${element} v="`, '" />'],

  readLeaf: ({ attributes: { v, codingScheme = '' }, offset }) =>
    v === undefined ? undefined : { text: v.trim(), codingScheme: codingScheme.trim(), offset },
};
