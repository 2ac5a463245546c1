import { setMaxListeners } from 'node:events';
import { recordRefusal } from '../exchange/run.js';
import { redactPasswords } from '../text/redact.js';
import { messageOf } from '../input/input-error.js';
import type { Channel } from '../market/channels.js';
import type { Party } from '../market/entities.js';
import type { Delivery, DeliveryAttempt, Message } from '../sandbox/message.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Transport } from './transport.js';

export const DELIVERY_TIMEOUT_MS = 5000;
/** An attempt gets a second more for each so many characters of its message. */
const CHARACTERS_A_SECOND = 1024 * 1024;
/** The pauses between attempts. After the last attempt, a delivery has failed. */
export const RETRY_MS = [500, 1000, 2000, 4000];
const MAX_KEPT_ATTEMPTS = 100;
const RECORD_AGAIN_MS = 1000;

/** The channels on which eSett makes the connection. Each loads on first use. */
const TRANSPORTS: { [C in Channel]?: () => Promise<Transport> } = {
  webservice: async () => (await import('./webservice/deliver.js')).deliver,
  sftp: async () => (await import('./sftp/deliver.js')).deliver,
  mail: async () => (await import('./mail/deliver.js')).deliver,
};

interface Pending {
  sequence: number;
  party: string;
  channel: Channel;
  due: number;
}

/** Notes an attempt to deliver. Without an error, the delivery is done. A queue, which never gives up, sets the `outcome` itself. */
export function recordAttempt(
  sandbox: Sandbox,
  message: Message,
  error?: string,
  outcome?: Delivery['state'],
): void {
  const { sequence, delivery, fileName, party } = message;
  const attempts: DeliveryAttempt[] = [
    ...(delivery?.attempts.slice(1 - MAX_KEPT_ATTEMPTS) ?? []),
    { time: new Date().toISOString(), error },
  ];
  const pause = RETRY_MS.at(attempts.length - 1);
  const state = outcome ?? (error === undefined ? 'delivered' : pause === undefined ? 'failed' : 'pending');
  const sql = 'UPDATE deliveries SET state = ?, next_attempt = ?, attempts = ? WHERE message = ?';
  sandbox.database.run(sql, state, Date.now() + (pause ?? 0), JSON.stringify(attempts), sequence);
  if (state === 'delivered') for (const tracker of sandbox.scenario.deliveries) tracker.observe(message);
  if (state !== 'failed' || !delivery) return;
  const explanation = `${fileName} did not reach ${party}, and is not sent again. ${error}`;
  recordRefusal('msgs', sandbox, { channel: delivery.channel }, { outcome: 'Not delivered', explanation });
}

/** A host with several addresses fails with an error for each, and no message of its own. */
const describeFailure = (error: unknown): string =>
  error instanceof AggregateError ? error.errors.map(messageOf).join('; ') : messageOf(error);

/** Keeps a reply from putting a party's password into the record. */
function withoutPasswords(text: string, { channels = {} }: Party): string {
  const passwords = [channels.webservice?.outgoing?.password, channels.sftp?.outgoing?.password];
  const masked = passwords.reduce<string>(
    (safe, password) => (password ? safe.replaceAll(password, '********') : safe),
    text,
  );
  return redactPasswords(masked).slice(0, 500);
}

/** Delivers a sandbox's pending messages, one at a time to each party. */
export class Deliveries {
  readonly #busy = new Set<string>();
  readonly #stop = new AbortController();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly sandbox: Sandbox) {
    setMaxListeners(0, this.#stop.signal);
  }

  wake(): void {
    if (!this.#stop.signal.aborted) this.sandbox.guard('delivering messages', () => this.#startDue());
  }

  close(): void {
    this.#stop.abort();
    clearTimeout(this.#timer);
  }

  #startDue(): void {
    const sql = `
      SELECT sequence, party, channel, min(next_attempt) AS due FROM deliveries JOIN outbound_messages ON sequence = message
      WHERE state = 'pending' AND held_until IS NULL GROUP BY party, channel`;
    const waiting = this.sandbox.database
      .all<Pending>(sql)
      .filter(({ party, channel }) => channel in TRANSPORTS && !this.#busy.has(party));
    const now = Date.now();
    for (const pending of waiting)
      if (pending.due <= now && !this.#busy.has(pending.party))
        void this.#attempt(this.sandbox.mailboxes.list({ sequence: pending.sequence })[0], pending.channel);
    const next = Math.min(...waiting.map(({ due }) => (due > now ? due : Infinity)));
    clearTimeout(this.#timer);
    if (next < Infinity) this.#timer = setTimeout(() => this.wake(), next - now).unref();
  }

  async #attempt(message: Message, channel: Channel): Promise<void> {
    const { sandbox } = this;
    const id = message.party;
    const party = sandbox.market.get('parties', id);
    const timeoutMs = DELIVERY_TIMEOUT_MS + 1000 * Math.floor(message.content.length / CHARACTERS_A_SECOND);
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    let timer: NodeJS.Timeout | undefined;
    this.#stop.signal.addEventListener('abort', abort);
    this.#busy.add(id);
    let problem: string | undefined;
    try {
      const transport = await TRANSPORTS[channel]?.();
      if (!party) throw new Error('The party has left the market.');
      attempt.signal.throwIfAborted();
      // Only now, since loading a channel is not the party's time.
      timer = setTimeout(abort, timeoutMs);
      await transport?.(message, party, attempt.signal);
    } catch (error) {
      problem = attempt.signal.aborted ? `No answer within ${timeoutMs / 1000} s.` : describeFailure(error);
    }
    clearTimeout(timer);
    this.#stop.signal.removeEventListener('abort', abort);
    this.#record(message, problem && party ? withoutPasswords(problem, party) : problem);
  }

  /** The party gets nothing more until the attempt is on record, or a full disk would make it get the message again and again. */
  #record(message: Message, problem: string | undefined): void {
    const { sandbox } = this;
    if (this.#stop.signal.aborted) return;
    if (!sandbox.guard('recording a delivery', () => recordAttempt(sandbox, message, problem)))
      return void setTimeout(() => this.#record(message, problem), RECORD_AGAIN_MS).unref();
    this.#busy.delete(message.party);
    this.wake();
  }
}
