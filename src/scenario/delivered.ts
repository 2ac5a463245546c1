import { listOf } from '../text/suggest.js';
import type { Market } from '../market/market.js';
import { serviceNamed } from '../services/registry.js';
import { boundsOf, counted, describeBounds } from './bounds.js';
import { listFrom } from './match.js';
import type { Delivered, Expectation } from './scenario.js';
import type { Check } from './verdict.js';

/** What an expectation needs to know of a message that eSett sent. */
export interface SentMessage {
  sequence: number;
  party: string;
  dataFlow: string;
  fileName: string;
  package?: { code: string };
  delivery?: { channel: string; state: 'pending' | 'delivered' | 'failed'; attempts: { error?: string }[] };
}

const PACKAGE_HINT =
  " A data package goes out when the mock's clock passes 13:00 CET/CEST, to a party that has it under packages in the market.";

/** Whether only the files of data packages can count. */
export const wantsPackage = ({ dataFlow, package: code }: Delivered): boolean =>
  code !== undefined ||
  (dataFlow !== undefined && listFrom(dataFlow).every((it) => serviceNamed('infs').flows.includes(it)));

function whyUndelivered({ fileName, party, delivery }: SentMessage): string {
  if (!delivery)
    return `${fileName} lies in the mailbox, since ${party} has no outgoing channel. Give it one under channels in the market.`;
  const error = delivery.attempts.at(-1)?.error;
  if (delivery.state === 'failed') return `${fileName} did not arrive by ${delivery.channel}. ${error}`;
  if (delivery.state === 'delivered') return `${fileName} went by ${delivery.channel}.`;
  return `${fileName} still waits to go by ${delivery.channel}.${error ? ` The last attempt failed: ${error}` : ''}`;
}

/** Counts the messages that reach a party's own server or queue. */
export class DeliveryTracker {
  #count = 0;
  readonly #wanted: Delivered;
  readonly #parties: string[];
  /** The sequence of the last message that came before it, and so is none of its business. */
  readonly #after: number;

  constructor(
    private readonly expectation: Expectation,
    market: Market,
    private readonly messages: () => SentMessage[],
  ) {
    this.#wanted = expectation.delivered ?? {};
    this.#parties = listFrom(this.#wanted.party).map(
      (name) => market.all('parties').find((it) => [it.code, it.alternativeCode].includes(name))?.id ?? name,
    );
    this.#after = expectation.since === 'start' ? 0 : (messages().at(-1)?.sequence ?? 0);
    for (const message of messages()) if (message.delivery?.state === 'delivered') this.observe(message);
  }

  /** Call once a message has been delivered. */
  observe(message: SentMessage): void {
    if (this.#isAbout(message) && this.#isOnChannel(message)) this.#count++;
  }

  /** Whether a message that it would count is on its way. */
  get isWaiting(): boolean {
    return this.messages().some(
      (it) => it.delivery?.state === 'pending' && this.#isAbout(it) && this.#isOnChannel(it),
    );
  }

  check(): Check {
    const { party, dataFlow, package: code, channel } = this.#wanted;
    const [least, most] = boundsOf(this.expectation);
    const words = [
      describeBounds([least, most], dataFlow ? `${listOf(listFrom(dataFlow))} message` : 'message'),
      code && `of the package ${listOf(listFrom(code))}`,
      'delivered',
      party && `to ${listOf(listFrom(party))}`,
      channel && `by ${listOf(listFrom(channel))}`,
    ];
    const wanted = words.filter(Boolean).join(' ');
    const passed = this.#count >= least && this.#count <= most;
    const got = `Got ${counted(this.#count, 'message')}.`;
    const message = passed
      ? got
      : `Expected ${wanted}. ${got}${this.#count < least ? ` ${this.#shortfall()}` : ''}`;
    return { name: this.expectation.description ?? wanted, passed, message, nearest: [] };
  }

  #isAbout({ sequence, party, dataFlow, package: file }: SentMessage): boolean {
    const code = file?.code ?? '';
    return (
      listFrom(this.#wanted.package ?? code).includes(code) &&
      sequence > this.#after &&
      (this.#parties.length === 0 || this.#parties.includes(party)) &&
      listFrom(this.#wanted.dataFlow ?? dataFlow).includes(dataFlow)
    );
  }

  #isOnChannel({ delivery }: SentMessage): boolean {
    const { channel } = this.#wanted;
    return channel === undefined || listFrom(channel).some((it) => it === delivery?.channel);
  }

  #shortfall(): string {
    const sent = this.messages().filter(({ sequence }) => sequence > this.#after);
    const missed = sent.findLast(
      (it) => this.#isAbout(it) && !(it.delivery?.state === 'delivered' && this.#isOnChannel(it)),
    );
    if (missed) return whyUndelivered(missed);
    const kinds = [...new Set(sent.map(({ dataFlow, party }) => `${dataFlow} to ${party}`))];
    return `eSett has sent ${kinds.length > 0 ? `only ${listOf(kinds, 'and')}` : 'nothing'} since the scenario was loaded.${wantsPackage(this.#wanted) ? PACKAGE_HINT : ''}`;
  }
}
