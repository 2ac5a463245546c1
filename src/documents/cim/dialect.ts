import { NORDIC_DOMAIN } from '../../codes/codes.js';
import { child } from '../../xml/element.js';
import { node } from '../../xml/write.js';
import type { Dialect } from '../layout.js';
import { isCode, isSpan } from '../model.js';
import { boundaryFor, timeFor } from '../quirks.js';

const [SENDER, SENDER_ROLE, RECEIVER, RECEIVER_ROLE] = ['sender', 'receiver'].flatMap((party) => [
  `${party}_MarketParticipant.mRID`,
  `${party}_MarketParticipant.marketRole.type`,
]);
export const PARTICIPANTS = [SENDER, SENDER_ROLE, RECEIVER, RECEIVER_ROLE];

const INTERVALS = [
  'period.timeInterval',
  'schedule_Time_Period.timeInterval',
  'activation_Time_Period.timeInterval',
];

/** The IEC 62325 documents, whose leaves hold their value as text. */
export const cim: Dialect = {
  names: { interval: 'timeInterval', resolution: 'resolution', position: 'position', point: 'Point' },
  heading: {
    id: ['mRID'],
    version: ['revisionNumber'],
    type: ['type'],
    sender: [SENDER],
    senderRole: [SENDER_ROLE],
    receiver: [RECEIVER],
    receiverRole: [RECEIVER_ROLE],
    interval: INTERVALS,
  },

  header: ({ id, created, sender, senderRole, receiver, receiverRole, interval }) => ({
    mRID: id,
    revisionNumber: '1',
    [SENDER]: sender,
    [SENDER_ROLE]: senderRole,
    [RECEIVER]: receiver,
    [RECEIVER_ROLE]: receiverRole,
    createdDateTime: created,
    ...Object.fromEntries(INTERVALS.map((name) => [name, interval])),
    'domain.mRID': NORDIC_DOMAIN,
  }),

  leaf(name, value, quirks) {
    if (isCode(value)) return node(name, value.code, { codingScheme: value.codingScheme });
    if (!isSpan(value)) return node(name, value instanceof Date ? timeFor(quirks, value) : value);
    return node(name, [
      node('start', boundaryFor(quirks, value.from)),
      node('end', boundaryFor(quirks, value.to)),
    ]);
  },

  around: (element, prefix) => [`<${prefix}${element}>`, `</${prefix}${element}>`],

  readLeaf(element) {
    const { children, attributes, offset } = element;
    if (children.length === 0)
      return { text: element.text.trim(), codingScheme: attributes.codingScheme?.trim() ?? '', offset };
    const [start, end] = ['start', 'end'].map((name) => child(element, name)?.text.trim());
    return start && end ? { text: `${start}/${end}`, codingScheme: '', offset } : undefined;
  },
};
