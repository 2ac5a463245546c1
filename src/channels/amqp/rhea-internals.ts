// Every use of what rhea leaves out of its public API. Its version is pinned for this file.
import type { Socket } from 'node:net';
import rhea from 'rhea';

interface ConnectionInternals {
  accept(socket: Socket): void;
  eof(): void;
  _register(): void;
  socket: Socket;
  frame_size?: number;
  local_channel_map: object;
}

interface SenderInternals {
  credit: number;
  delivery_count: number;
  _draining?: boolean;
  local: { attach: { snd_settle_mode?: number } };
}

interface ReceiverInternals {
  _incomplete?: { frames: (Buffer | undefined)[] };
}

const ofConnection = (connection: rhea.Connection): ConnectionInternals =>
  connection as unknown as ConnectionInternals;
const ofSender = (sender: rhea.Sender): SenderInternals => sender as unknown as SenderInternals;
const ofReceiver = (receiver: rhea.Receiver): ReceiverInternals => receiver as ReceiverInternals;

export function offerPlainLogin(
  container: rhea.Container,
  check: (name: string | null, password: string | null) => boolean,
): void {
  (container.sasl_server_mechanisms as { enable_plain(callback: typeof check): void }).enable_plain(check);
}

/** Makes the connection the server's side of a socket that is open already. */
export const acceptSocket = (connection: rhea.Connection, socket: Socket): void =>
  ofConnection(connection).accept(socket);

export const socketOf = (connection: rhea.Connection): Socket => ofConnection(connection).socket;

export const stopTimers = (connection: rhea.Connection): void => ofConnection(connection).eof();

export const sessionCount = (connection: rhea.Connection): number =>
  Object.keys(ofConnection(connection).local_channel_map).length;

/** The announced size of a frame that has come in part, or 0. */
export const unfinishedFrameBytes = (connection: rhea.Connection): number =>
  ofConnection(connection).frame_size ?? 0;

/** How much has come of each message that is not yet whole. */
export function unfinishedMessageBytes(connection: rhea.Connection): number[] {
  const sizes: number[] = [];
  connection.each_receiver((receiver: rhea.Receiver) => {
    const frames = ofReceiver(receiver)._incomplete?.frames;
    if (frames) sizes.push(frames.reduce((sum, frame) => sum + (frame?.length ?? 0), 0));
  });
  return sizes;
}

/** Returns whether there was one. */
export function dropUnfinishedMessage(receiver: rhea.Receiver): boolean {
  const internals = ofReceiver(receiver);
  const wasUnfinished = internals._incomplete !== undefined;
  internals._incomplete = undefined;
  return wasUnfinished;
}

/** rhea counts a transfer, and the credit that it uses, only once it is written. */
export function linkFlowOf(sender: rhea.Sender): { credit: number; written: number; isDraining: boolean } {
  const { credit, delivery_count: written, _draining: isDraining = false } = ofSender(sender);
  return { credit, written, isDraining };
}

/** Answers the link's attach with the settle mode that the client asked for. */
export function agreeToSettleMode(sender: rhea.Sender): void {
  ofSender(sender).local.attach.snd_settle_mode = sender.snd_settle_mode;
}

/** `set_drained` alone writes nothing until the connection has other work. */
export function finishDrain(sender: rhea.Sender): void {
  sender.set_drained(true);
  ofConnection(sender.connection)._register();
}

/** rhea keeps a delivery that the client never settled, and all that follow it in the session. */
export function forgetDelivery(delivery: rhea.Delivery): void {
  Object.assign(delivery, { remote_settled: true });
}

// Encoded values

/** A value with its AMQP type. */
interface Typed {
  type: { typecode: number; width: number };
  value: unknown;
  descriptor?: Typed;
}

interface Reader {
  position: number;
  remaining(): number;
  read(): Typed;
  read_constructor(): { typecode: number; descriptor?: Typed; descriptors?: Typed[] };
  read_value(type: Typed['type']): Typed;
}

const types = rhea.types as unknown as {
  Reader: new (bytes: Buffer) => Reader;
  by_code: Record<number, Typed['type']>;
  wrap_ulong(value: Buffer): Typed;
  wrap_array(items: string[], typecode: number): Typed;
  wrap_error(error: rhea.AmqpError): Typed;
  wrap_described(value: unknown, descriptor: number): Typed;
};

const TYPECODES = { null: 0x40, ulong: 0x80, uuid: 0x98, symbol: 0xa3 };
const DESCRIPTORS = {
  accepted: 0x24,
  rejected: 0x25,
  released: 0x26,
  modified: 0x27,
  coordinator: 0x30,
  declare: 0x31,
  discharge: 0x32,
  declared: 0x33,
  'transactional-state': 0x34,
  properties: 0x73,
};
type Described = keyof typeof DESCRIPTORS;

const describes = (descriptor: Typed | undefined, name: Described): boolean =>
  descriptor?.value === DESCRIPTORS[name] || descriptor?.value === `amqp:${name}:list`;
const described = (name: Described, fields: unknown[]): Typed =>
  types.wrap_described(fields, DESCRIPTORS[name]);
const fieldsOf = ({ value }: Typed): (Typed | undefined)[] =>
  Array.isArray(value) ? (value as Typed[]) : [];
const hexOf = (field?: Typed): string => (Buffer.isBuffer(field?.value) ? field.value.toString('hex') : '');

/** The descriptor and the value of a filter. */
export function describedValueOf(filter: unknown): { descriptor: unknown; value: unknown } {
  const { descriptor, value = filter } = (filter ?? {}) as Partial<Typed>;
  return { descriptor: descriptor?.value, value };
}

/** Also returns the ids as they were encoded, since rhea reads a UUID, bytes and a large number alike. */
export function decodeMessage(bytes: Buffer): {
  message: rhea.Message;
  messageId?: Buffer;
  correlationId?: Buffer;
} {
  const message = rhea.message.decode(bytes) as unknown as rhea.Message;
  if (message.message_id === undefined && message.correlation_id === undefined) return { message };
  const reader = new types.Reader(bytes);
  for (;;) {
    const { typecode, descriptor } = reader.read_constructor();
    const type = types.by_code[typecode];
    // A list's size and count come before its fields.
    const firstField = reader.position + 2 * type.width;
    const section = reader.read_value(type);
    if (!describes(descriptor, 'properties')) continue;
    reader.position = firstField;
    const fields = fieldsOf(section).map(() => {
      const start = reader.position;
      return reader.read().type.typecode === TYPECODES.null
        ? undefined
        : bytes.subarray(start, reader.position);
    });
    return { message, messageId: fields.at(0), correlationId: fields.at(5) };
  }
}

/** An id that rhea writes with the type and the value that it came with. */
export const decodeId = (encoded: Buffer): rhea.Message['correlation_id'] =>
  (encoded[0] === TYPECODES.ulong
    ? types.wrap_ulong(encoded.subarray(1))
    : new types.Reader(encoded).read()) as unknown as Buffer;

/** The type of what `decodeId` gave, and its usual text. */
export function typedIdOf(id: unknown): { type: 'string' | 'ulong' | 'uuid' | 'binary'; text: string } {
  const { type, value } = id as Typed;
  if (!Buffer.isBuffer(value))
    return { type: typeof value === 'number' ? 'ulong' : 'string', text: String(value) };
  if (type.typecode === TYPECODES.ulong) return { type: 'ulong', text: String(value.readBigUInt64BE()) };
  return type.typecode === TYPECODES.uuid
    ? { type: 'uuid', text: rhea.uuid_to_string(value) }
    : { type: 'binary', text: value.toString('hex').toUpperCase() };
}

// Transactions, of which rhea knows nothing. Their ids are in hex.

export type TransactionCommand = { kind: 'declare' } | { kind: 'commit' | 'rollback'; id: string };

/** What a message to the coordinator asks, unless that is unknown or a distributed transaction. */
export function readCommand(bytes: Buffer): TransactionCommand | undefined {
  const reader = new types.Reader(bytes);
  try {
    while (reader.remaining() > 0) {
      const { typecode, descriptors } = reader.read_constructor();
      const [id, fail] = fieldsOf(reader.read_value(types.by_code[typecode]));
      if (describes(descriptors?.[1], 'declare') && !id?.value) return { kind: 'declare' };
      if (describes(descriptors?.[1], 'discharge'))
        return { kind: fail?.value ? 'rollback' : 'commit', id: hexOf(id) };
    }
  } catch {
    // Bytes that cannot be read hold no command.
  }
  return undefined;
}

export interface IncomingTransfer<Begun> {
  receiver: rhea.Receiver;
  delivery: rhea.Delivery;
  /** The message, still encoded. */
  bytes: Buffer;
  transaction?: string;
  isAborted: boolean;
  /** What `onFirstFrame` gave. */
  begun: Begun;
}

/** The client's outcome for the deliveries from `first` to `last`, which counts once it commits. */
export interface TransactionalSettlement {
  transaction: string;
  first: number;
  last: number;
  outcome: 'accepted' | 'released' | 'rejected';
}

interface Frame<Fields> {
  performative: Fields;
  payload?: Buffer;
}

interface SessionInternals {
  links: Partial<Record<string, rhea.Receiver>>;
  create_receiver(name: string): rhea.Receiver;
  _get_link(frame: unknown): rhea.Receiver;
  on_attach(frame: Frame<{ name: string; role: boolean; target?: Typed }>): void;
  on_transfer(
    frame: Frame<{ message_format: number; more: boolean; aborted?: boolean; value: Typed[] }>,
  ): void;
  on_disposition(frame: Frame<{ role: boolean; first: number; last?: number; state?: Typed }>): void;
}

const OUTCOME_NAMES = ['accepted', 'rejected', 'released', 'modified'] as const;
/** The place of a transfer's state among its fields. Read by its name, it has lost its descriptor. */
const TRANSFER_STATE = 7;
const coordinators = new WeakSet<rhea.Receiver>();

export const isCoordinator = (receiver: rhea.Receiver): boolean => coordinators.has(receiver);

export function answerAsCoordinator(receiver: rhea.Receiver): void {
  const capabilities = ['amqp:local-transactions', 'amqp:multi-txns-per-ssn', 'amqp:multi-ssns-per-txn'];
  const { attach } = (receiver as unknown as { local: { attach: { target: Typed } } }).local;
  attach.target = described('coordinator', [types.wrap_array(capabilities, TYPECODES.symbol)]);
}

function transactionalStateOf(state?: Typed): { transaction: string; outcome?: Typed } | undefined {
  if (!state || !describes(state.descriptor, 'transactional-state')) return undefined;
  const [id, outcome] = fieldsOf(state);
  return { transaction: hexOf(id), outcome };
}

/** Takes over the frames that rhea would misread: a coordinator's attach, transfers, and transactional outcomes. */
export function interceptSession<Begun>(
  session: rhea.Session,
  handlers: {
    onFirstFrame(): Begun;
    onTransfer(transfer: IncomingTransfer<Begun>): void;
    onSettledInTransaction(settlement: TransactionalSettlement): void;
  },
): void {
  const own = session as unknown as SessionInternals;
  const plain = Object.getPrototypeOf(session) as SessionInternals;
  const underWay = new WeakMap<
    rhea.Receiver,
    Omit<IncomingTransfer<Begun>, 'receiver' | 'delivery' | 'bytes'>
  >();

  own.on_attach = (frame) => {
    const { performative: fields } = frame;
    if (!fields.role && describes(fields.target?.descriptor, 'coordinator')) {
      fields.target = undefined;
      coordinators.add(own.links[fields.name] ?? own.create_receiver(fields.name));
    }
    plain.on_attach.call(own, frame);
  };

  own.on_transfer = (frame) => {
    const { performative: fields } = frame;
    const receiver = own._get_link(frame);
    const transfer = underWay.get(receiver) ?? { begun: handlers.onFirstFrame(), isAborted: false };
    underWay.set(receiver, transfer);
    transfer.transaction ??= transactionalStateOf(fields.value.at(TRANSFER_STATE))?.transaction;
    transfer.isAborted = Boolean(fields.aborted);
    if (transfer.isAborted) fields.more = false;
    // rhea leaves a message of any other format than 0 encoded.
    fields.message_format = 1;
    frame.payload ??= Buffer.alloc(0);
    plain.on_transfer.call(own, frame);
  };
  session.on('message', ({ receiver, delivery, message }: Required<rhea.EventContext>) => {
    const transfer = underWay.get(receiver);
    underWay.delete(receiver);
    if (transfer)
      handlers.onTransfer({ ...transfer, receiver, delivery, bytes: message as unknown as Buffer });
  });

  own.on_disposition = (frame) => {
    const { role: isReceiver, first, last, state } = frame.performative;
    const transactional = transactionalStateOf(state);
    if (!transactional) return plain.on_disposition.call(own, frame);
    const { transaction, outcome: given } = transactional;
    const name = OUTCOME_NAMES.find((it) => describes(given?.descriptor, it));
    const outcome = name === 'modified' ? 'released' : name;
    if (isReceiver && outcome)
      handlers.onSettledInTransaction({ transaction, first, last: last ?? first, outcome });
  };
}

/** Accepted, unless it has an error or has declared a transaction. */
export interface IncomingOutcome {
  error?: rhea.AmqpError;
  declared?: string;
}

export function settleIncoming(
  delivery: rhea.Delivery,
  { error, declared }: IncomingOutcome,
  transaction?: string,
): void {
  const outcome = declared
    ? described('declared', [Buffer.from(declared, 'hex')])
    : error
      ? described('rejected', [types.wrap_error(error)])
      : described('accepted', []);
  const state =
    transaction === undefined
      ? outcome
      : described('transactional-state', [Buffer.from(transaction, 'hex'), outcome]);
  // A disposition must not follow its session's end.
  if (delivery.link.session.is_open()) delivery.update(true, state);
}
