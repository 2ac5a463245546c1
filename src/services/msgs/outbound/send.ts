import { randomUUID } from 'node:crypto';
import type { Document, Format } from '../../../documents/model.js';
import { CHANNELS } from '../../../market/channels.js';
import type { Channel } from '../../../market/channels.js';
import { ESETT, ISR } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { dateOf, dayAt } from '../../../time/cet.js';
import type { Span } from '../../../time/span.js';
import type { Piece } from '../../../xml/write.js';

/** Without hyphens, a UUID fits the 35 characters of an identification. */
export const newDocumentId = (): string => randomUUID().replaceAll('-', '');

/** The preferred channel, or else the first that says where to deliver. */
export function outgoingChannel({ channels = {} }: Party): Channel | undefined {
  return channels.preferred ?? CHANNELS.find((name) => name !== 'amqp' && channels[name]?.outgoing);
}

/** `YYYYMMDD_<flow>_<sender>_<recipient>_<id>`, without its ending. A code cannot make it a path. */
export function fileStem(
  now: number,
  dataFlow: string,
  recipient: string,
  id: string,
  sender: string = ESETT.code,
): string {
  return [
    dateOf(dayAt(now)).replaceAll('-', ''),
    dataFlow,
    sender,
    recipient.replace(/[^A-Za-z0-9-]/g, '-'),
    id,
  ].join('_');
}

export interface Outgoing extends Document {
  dataFlow: string;
  format: Format;
  to: Party;
  role: string | undefined;
  interval?: Span;
}

function draftMessage(
  { clock }: Sandbox,
  { dataFlow, format, to, role, interval, header, series }: Outgoing,
): OutgoingMessage<Piece[]> {
  const id = newDocumentId();
  const now = clock.now();
  const usual = format.header({
    id,
    created: new Date(now),
    sender: ESETT,
    senderRole: ISR,
    receiver: to,
    receiverRole: role,
    interval,
  });
  return {
    id,
    party: to.id,
    dataFlow,
    fileName: `${fileStem(now, dataFlow, to.code, id)}.xml`,
    content: [...format.write({ header: { ...usual, ...header }, series }), '\n'],
    channel: outgoingChannel(to),
  };
}

/** Writes a document from eSett to a party. `mailboxes.post` sends it. */
export function writeMessage(sandbox: Sandbox, outgoing: Outgoing): OutgoingMessage {
  const draft = draftMessage(sandbox, outgoing);
  return { ...draft, content: draft.content.join('') };
}

/** The same as UTF-8, for a message that is only posted. A long one is then stored in half the time. */
export function writeMessageBytes(sandbox: Sandbox, outgoing: Outgoing): OutgoingMessage<Buffer> {
  const draft = draftMessage(sandbox, outgoing);
  const content = Buffer.allocUnsafe(draft.content.reduce((all, piece) => all + Buffer.byteLength(piece), 0));
  let at = 0;
  for (const piece of draft.content)
    at += typeof piece === 'string' ? content.write(piece, at) : piece.copy(content, at);
  return { ...draft, content };
}
