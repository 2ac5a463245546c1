// Every use of what rhea leaves out of its public API. Its version is pinned for this file.
import type { Socket } from 'node:net';
import type rhea from 'rhea';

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
export function flowOf(sender: rhea.Sender): { credit: number; written: number; isDraining: boolean } {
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
