import { DSO, METERED_DATA_AGGREGATOR } from '../../../codes/codes.js';
import { acknowledgementDocument } from '../../../documents/acknowledgement/format.js';
import type { Fields, Heading, ReadValue } from '../../../documents/model.js';
import type { Party } from '../../../market/entities.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { AcknowledgementRule } from '../../../scenario/rules.js';
import { REASONS } from '../checks/rejection.js';
import type { Objection } from '../../../documents/acknowledgement/objection.js';
import { writeMessage } from './send.js';

const MAX_TEXT = 512;

export interface Answer {
  to: Party;
  inReplyTo: string;
  heading: Heading;
  /** None for a message that is accepted. */
  objections: readonly Objection[];
  /** What a rule sends in place of ours. */
  saved?: Pick<OutgoingMessage, 'content' | 'acknowledgement'>;
}

const reasonOf = (code: string, text: string): Fields => ({
  ReasonCode: code,
  ReasonText: [...text].slice(0, MAX_TEXT).join(''),
});

/** A refused document may hold anything, and its acknowledgement must be valid all the same. */
const echo = (value: ReadValue | undefined, pattern: RegExp): string | undefined =>
  value && pattern.test(value.text) ? value.text : undefined;

/** The role that the sender named. An ebIX report names none, and eSett then answers a metered data aggregator. */
function receiverRoleOf({ roles }: Party, { senderRole }: Heading): string | undefined {
  const held: string[] = roles.map(({ value }) => value);
  const named = senderRole?.text ?? METERED_DATA_AGGREGATOR;
  return held.includes(named === METERED_DATA_AGGREGATOR ? DSO : named) ? named : held.at(0);
}

/** Posts the answer to a message as a scenario rule wants it: late, twice, or not at all. */
export function postAnswer(
  { mailboxes }: Sandbox,
  message: OutgoingMessage,
  { kind, delayMs }: AcknowledgementRule,
): void {
  const copies = kind === 'missing' ? 0 : kind === 'doubled' ? 2 : 1;
  for (let copy = 0; copy < copies; copy++) mailboxes.post({ ...message, delayMs });
}

/** Returns the acknowledgement's id. */
export function acknowledge(
  sandbox: Sandbox,
  { to, inReplyTo, heading, objections, saved }: Answer,
  rule: AcknowledgementRule,
): string {
  const verdict =
    objections.length > 0
      ? reasonOf(REASONS.rejected, 'Message fully rejected')
      : { ReasonCode: REASONS.accepted };
  const causes = objections.map(({ seriesId, reasonCode, text }) =>
    reasonOf(reasonCode, seriesId ? `Series ${seriesId}: ${text}` : text),
  );
  const header = {
    ReceivingDocumentIdentification: echo(heading.id, /^.{1,35}$/u),
    ReceivingDocumentVersion: echo(heading.version, /^[1-9]\d{0,2}$/),
    ReceivingDocumentType: echo(heading.type, /^[A-Z]\d\d$/),
    TimeSeriesRejection: objections.flatMap(({ seriesId, reasonCode, text }) =>
      seriesId
        ? [{ SendersTimeSeriesIdentification: seriesId.slice(0, 35), Reason: [reasonOf(reasonCode, text)] }]
        : [],
    ),
    Reason: [verdict, ...causes],
  };
  const message = writeMessage(sandbox, {
    dataFlow: 'ACK',
    format: acknowledgementDocument,
    to,
    role: receiverRoleOf(to, heading),
    header,
    series: [],
  });
  const acknowledgement = objections.length > 0 ? 'rejected' : 'accepted';
  postAnswer(sandbox, { ...message, inReplyTo, acknowledgement, ...saved }, rule);
  return message.id;
}
