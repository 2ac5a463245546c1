import { quote } from '../../text/suggest.js';
import { TimeSlice } from '../../time/time-slice.js';
import { EdifactSyntaxError, readServiceString, segmentsOf, valueOf } from './syntax.js';
import type { Place, Segment, ServiceString } from './syntax.js';

export const MAX_MESSAGES = 100;
export const MAX_TRANSACTIONS = 10_000;
/** In a message's header, and in a transaction's before its first SEQ. */
const MAX_HEADER_SEGMENTS = 10_000;
/** UNT counts in six digits. */
const MAX_SEGMENTS = 999_999;
/** The shortest observations that fit in 50 MB would take gigabytes. */
export const MAX_OBSERVATIONS = 2_000_000;

/** A SEQ group. Only its values are kept, since there may be a million of them. */
export interface Observation extends Place {
  position: string;
  qualifier?: string;
  quantity?: string;
  quality?: string;
  hasSeveralQuantities?: boolean;
}

/** An IDE group. */
export interface Transaction {
  /** From IDE up to the first SEQ. */
  segments: Segment[];
  observations: Observation[];
}

export interface EdifactMessage {
  /** From UNH up to the first IDE. */
  segments: Segment[];
  transactions: Transaction[];
}

/** After an error, this holds what came before it: often enough to know whom to answer. */
export interface Interchange {
  service?: ServiceString;
  header?: Segment;
  messages: EdifactMessage[];
  error?: EdifactSyntaxError;
}

/** The first segment with this tag and, if one is given, this qualifier. */
export const find = (
  { segments }: { segments: Segment[] },
  tag: string,
  qualifier?: string,
): Segment | undefined =>
  segments.find((it) => it.tag === tag && (qualifier === undefined || valueOf(it, 0) === qualifier));

function demand(condition: unknown, message: string, place?: Place): asserts condition {
  if (!condition) throw new EdifactSyntaxError(message, place);
}

function checkHeader(header: Segment): void {
  demand(header.tag === 'UNB', `An interchange starts with UNB, not with ${header.tag}.`, header);
  const syntax = header.elements[0]?.join(':') ?? '';
  demand(/^UNO[ABC]:[23]$/.test(syntax), `The syntax identifier is ${quote(syntax)}. Use UNOC:3.`, header);
  demand(valueOf(header, 1) && valueOf(header, 2), 'UNB needs both a sender and a recipient.', header);
  const time = header.elements[3]?.join(':') ?? '';
  demand(
    /^\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01]):([01]\d|2[0-3])[0-5]\d$/.test(time),
    `UNB has the time ${quote(time)}. Use YYMMDD:HHMM.`,
    header,
  );
  demand(/^.{1,14}$/.test(valueOf(header, 4)), 'UNB needs a reference of 1 to 14 characters.', header);
}

/** UNT and UNZ each count what they close, and repeat its reference. */
function checkTrailer(trailer: Segment, count: number, what: string, reference: string): void {
  const [given, repeated] = [valueOf(trailer, 0), valueOf(trailer, 1)];
  demand(
    /^\d+$/.test(given) && Number(given) === count,
    `${trailer.tag} counts ${quote(given)}, and the number of ${what} is ${count}.`,
    trailer,
  );
  demand(
    repeated === reference,
    `${trailer.tag} has the reference ${quote(repeated)}, and closes ${quote(reference)}.`,
    trailer,
  );
}

function observe(observation: Observation, segment: Segment): void {
  if (segment.tag === 'STS' && valueOf(segment, 0) === '8') observation.quality = valueOf(segment, 1);
  if (segment.tag !== 'QTY') return;
  if (observation.quantity !== undefined) observation.hasSeveralQuantities = true;
  observation.qualifier = valueOf(segment, 0);
  observation.quantity = valueOf(segment, 0, 1);
}

async function readInto(interchange: Interchange, text: string): Promise<void> {
  const { messages } = interchange;
  const timeSlice = new TimeSlice();
  const counts = { headers: 0, transactions: 0, observations: 0 };
  let open: EdifactMessage | undefined;
  let last: Segment | undefined;
  for (const segment of segmentsOf(text, (interchange.service = readServiceString(text)))) {
    const { tag, line, column, number } = segment;
    if (number % 1024 === 0 && timeSlice.isOver) await timeSlice.yield();
    if (last?.tag === 'UNZ') demand(false, `${tag} follows UNZ. Send one interchange at a time.`, segment);
    last = segment;
    if (number === 1) {
      if (tag === 'UNB') interchange.header = segment;
      checkHeader(segment);
    } else if (!open && tag === 'UNZ') {
      demand(messages.length > 0, 'The interchange holds no message.', segment);
      checkTrailer(segment, messages.length, 'messages', valueOf(interchange.header, 4));
    } else if (!open) {
      demand(tag === 'UNH', `${tag} stands where UNH or UNZ should.`, segment);
      demand(/^.{1,14}$/.test(valueOf(segment, 0)), 'UNH needs a reference of 1 to 14 characters.', segment);
      demand(messages.length < MAX_MESSAGES, `An interchange may hold ${MAX_MESSAGES} messages.`, segment);
      messages.push((open = { segments: [segment], transactions: [] }));
    } else if (tag === 'UNT') {
      const [header] = open.segments;
      const count = number - header.number + 1;
      demand(count <= MAX_SEGMENTS, `A message may hold ${MAX_SEGMENTS} segments.`, segment);
      checkTrailer(segment, count, 'segments from UNH to UNT', valueOf(header, 0));
      open = undefined;
    } else {
      if (/^UN[ABEGHZ]$/.test(tag))
        demand(false, `${tag} comes before the message is closed with UNT.`, segment);
      const transaction = open.transactions.at(-1);
      const observation = transaction?.observations.at(-1);
      if (tag === 'IDE') {
        demand(
          ++counts.transactions <= MAX_TRANSACTIONS,
          `An interchange may hold ${MAX_TRANSACTIONS} transactions.`,
          segment,
        );
        open.transactions.push({ segments: [segment], observations: [] });
      } else if (tag === 'SEQ' && transaction) {
        if (++counts.observations > MAX_OBSERVATIONS)
          demand(false, `An interchange may hold ${MAX_OBSERVATIONS} observations.`, segment);
        transaction.observations.push({ line, column, number, position: valueOf(segment, 1) });
      } else if (observation) {
        observe(observation, segment);
      } else {
        const { segments } = transaction ?? open;
        const limit = MAX_HEADER_SEGMENTS + 20 * counts.transactions;
        demand(++counts.headers <= limit, 'Too many segments stand outside the SEQ groups.', segment);
        segments.push(segment);
      }
    }
  }
  demand(
    last?.tag === 'UNZ',
    `The interchange ends without ${open ? 'UNT and ' : ''}UNZ. Is the file cut short?`,
    last,
  );
}

/** Reads an interchange, and checks its envelope and its control counts. */
export async function readInterchange(text: string): Promise<Interchange> {
  const interchange: Interchange = { messages: [] };
  try {
    await readInto(interchange, text);
  } catch (error) {
    if (!(error instanceof EdifactSyntaxError)) throw error;
    interchange.error = error;
  }
  return interchange;
}
