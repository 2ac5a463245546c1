import type { Socket } from 'node:net';
import { TLSSocket, createSecureContext } from 'node:tls';
import rhea from 'rhea';
import { quote } from '../../text/suggest.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE } from '../../services/msgs/intake.js';
import { CUT_OFF, DENIED, FAILED, OVERSIZED, CHANNEL_STALL_MS } from '../gateway.js';
import type { Acceptor, Gateway, Client } from '../gateway.js';
import { connectionOf } from '../transfer-answer.js';
import { OVER_BUDGET } from '../../input/memory-budget.js';
import { ERRORS } from './errors.js';
import { serveLinks } from './links.js';
import {
  acceptSocket,
  dropUnfinishedMessage,
  offerPlainLogin,
  sessionCount,
  stopTimers,
  unfinishedFrameBytes,
  unfinishedMessageBytes,
} from './rhea-internals.js';

const MAX_FRAME_BYTES = 64 * 1024;
/** A document, with room for its properties. */
const MAX_MESSAGE_BYTES = MAX_DOCUMENT_BYTES + MAX_FRAME_BYTES;
const MAX_SESSIONS = 100;
/** Clients send heartbeats within this time. rhea drops one that is silent for twice as long. */
const HEARTBEAT_MS = 60_000;
const LINGER_MS = 5000;

const NO_LOGIN =
  'The client left without logging in. Use SASL PLAIN with a username and a password. Some clients must be told to allow it without TLS.';

const OPTIONS = {
  reconnect: false,
  max_frame_size: MAX_FRAME_BYTES,
  channel_max: MAX_SESSIONS - 1,
  idle_time_out: HEARTBEAT_MS,
  offered_capabilities: ['ANONYMOUS-RELAY'],
  receiver_options: { credit_window: 0, autoaccept: false, max_message_size: MAX_MESSAGE_BYTES },
};

function serve(gateway: Gateway, tcp: Socket, socket: Socket): void {
  const line = connectionOf(tcp);
  const claim = gateway.budget.claim();
  // A container for each connection, since rhea does not say on which one a login came.
  const container = rhea.create_container({ id: 'edx-toolbox' });
  const connection = container.create_connection(OPTIONS as rhea.ConnectionOptions);
  let client: Client | undefined;
  let hasSpoken = false;
  let isExplained = false;
  let partBytes: number | undefined;
  let cause = 'The client went away';
  let lastHeard = performance.now();
  /** The sandbox's, as it was when the unfinished message began. */
  let signal: AbortSignal | undefined;

  let deadline = setTimeout(() => tcp.destroy(), CHANNEL_STALL_MS);
  function expect(ms: number | undefined, otherwise = cause): void {
    clearTimeout(deadline);
    if (ms) deadline = setTimeout(() => ((cause = otherwise), tcp.destroy()), ms);
  }

  /** What more comes is read and dropped, so that the client gets to see why. */
  function hangUp(outcome?: string, explanation = '', error?: rhea.AmqpError): void {
    if (isExplained) return;
    isExplained = true;
    if (outcome) gateway.explain(client ?? {}, outcome, explanation);
    if (error && client) connection.close(error);
    socket.removeAllListeners('data').resume();
    setImmediate(() => socket.end());
    expect(LINGER_MS);
  }

  /** rhea buffers without bound, so its buffers are watched from here. */
  function watch(): void {
    hasSpoken = true;
    lastHeard = performance.now();
    if (isExplained) return;
    const sizes = unfinishedMessageBytes(connection);
    const frameBytes = unfinishedFrameBytes(connection);
    const total = sizes.reduce((sum, size) => sum + size, 0);
    if (Math.max(...sizes, frameBytes) > MAX_MESSAGE_BYTES && client)
      return hangUp(OVERSIZED, TOO_LARGE, ERRORS.tooLarge);
    if (frameBytes > MAX_FRAME_BYTES)
      return hangUp(
        'connection close',
        `A frame is larger than the ${MAX_FRAME_BYTES} bytes that were agreed.`,
      );
    if (sessionCount(connection) > MAX_SESSIONS)
      return hangUp('connection close', `The connection has ${MAX_SESSIONS} sessions already.`, ERRORS.full);
    if (!claim(total)) return hangUp(FAILED, OVER_BUDGET, ERRORS.full);
    const before = partBytes;
    partBytes = sizes.length > 0 || frameBytes > 0 ? total : undefined;
    signal = partBytes === undefined ? undefined : (signal ?? client?.sandbox.signal);
    // Heartbeats are no progress.
    if (client && (partBytes !== before || partBytes === undefined))
      expect(
        partBytes === undefined ? undefined : CHANNEL_STALL_MS,
        `The transfer stalled for ${CHANNEL_STALL_MS / 1000} s`,
      );
  }

  offerPlainLogin(container, (name, password) => {
    if (client || isExplained) return false;
    client = gateway.admit(name ?? '', password ?? '', tcp);
    if (client) serveLinks(connection, gateway, client, line);
    else hangUp();
    return client !== undefined;
  });

  const fail = ({ message }: Error): void =>
    message === 'Expecting SASL layer'
      ? hangUp(DENIED, NO_LOGIN)
      : hangUp('connection close', `The client does not speak AMQP 1.0 as expected: ${message}`);
  container.on('protocol_error', fail).on('error', fail);
  // rhea takes a client's own error for ours, and prints a disconnection, unless someone listens.
  for (const event of ['connection_close', 'session_close', 'sender_close', 'receiver_close', 'disconnected'])
    container.on(event, () => undefined);
  connection.on('receiver_close', ({ receiver }: { receiver: rhea.Receiver }) => {
    if (!dropUnfinishedMessage(receiver) || !client) return;
    const explanation = 'The client closed its link in mid-message. Nothing was processed.';
    gateway.explain(client, CUT_OFF, explanation, { signal });
  });
  for (const end of ['connection', 'session', 'sender', 'receiver'] as const)
    connection.on(`${end}_error`, (context: rhea.EventContext) => {
      const { condition, description = '' } = (context[end]?.error ?? {}) as rhea.AmqpError;
      // A client may echo the error with which its link was refused.
      if (
        !client ||
        !condition ||
        isExplained ||
        Object.values(ERRORS).some((it) => it.description === description)
      )
        return;
      const what = end === 'connection' || end === 'session' ? end : 'link';
      const explanation = `The client closed its ${what} with the error ${quote(condition)}: ${quote(description)}.`;
      gateway.explain(client, 'connection close', explanation);
    });

  acceptSocket(connection, socket);
  socket.on('data', watch).on('error', (error: Error & { reason?: string }) => {
    if (error.reason)
      hangUp(
        'connection close',
        `TLS failed: ${error.reason}. With --tls, connect with amqps and trust the mock's CA.`,
      );
    tcp.destroy();
  });
  tcp.once('close', () => {
    expect(undefined);
    claim(0);
    stopTimers(connection);
    if (isExplained) return;
    if (!client && hasSpoken) gateway.explain({}, DENIED, NO_LOGIN);
    else if (client && partBytes !== undefined)
      gateway.explain(
        client,
        CUT_OFF,
        `${cause} after ${partBytes} bytes of a message. Nothing was processed.`,
        { signal },
      );
    else if (client && performance.now() - lastHeard >= 2 * HEARTBEAT_MS)
      gateway.explain(
        client,
        'connection close',
        `The client was silent for ${(2 * HEARTBEAT_MS) / 1000} s. Let it send heartbeats.`,
      );
  });
}

/** The AMQP side of a party's EDX toolbox. */
export function openAmqp(gateway: Gateway, tls?: { cert: string; key: string }): Acceptor {
  const secureContext = tls && createSecureContext({ cert: tls.cert, key: tls.key });
  return {
    accept: (tcp) =>
      serve(gateway, tcp, secureContext ? new TLSSocket(tcp, { isServer: true, secureContext }) : tcp),
    urlOf: (sandbox, address) => `amqp${tls ? 's' : ''}://${gateway.userInfoOf(sandbox)}${address}`,
  };
}
