import type { Socket } from 'node:net';
import { quote } from '../text/suggest.js';
import type { Channel } from '../market/channels.js';
import type { Party } from '../market/entities.js';
import { credentialsOf, logIn } from '../market/logins.js';
import type { Login } from '../market/logins.js';
import type { RequestSource } from '../exchange/exchange.js';
import { recordRefusal, runExchange } from '../exchange/run.js';
import type { InputOf, Run } from '../exchange/run.js';
import { ROOT } from '../sandbox/sandbox.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Sandboxes } from '../sandbox/sandboxes.js';
import { intake } from '../services/msgs/intake.js';
import type { Submission } from '../services/msgs/reception.js';
import type { Credentials } from '../soap/security.js';
import { MemoryBudget } from '../input/memory-budget.js';

/** A client that has not logged in by then, or sends nothing in mid-transfer for so long, is let go. */
export const CHANNEL_STALL_MS = 30_000;

/** The journal's outcomes for what never reached the intake. */
export const DENIED = 'FailedAuthentication';
export const FAILED = 'TechnicalIssue';
export const CUT_OFF = 'cut off';
export const OVERSIZED = 'Too large';
export const NOT_TAKEN = 'Not taken';

/** A channel's protocol, behind a listener that the server owns. */
export interface Acceptor {
  accept(socket: Socket): void;
  /** `address` is the listener's host and port. */
  urlOf(sandbox: Sandbox, address: string): string;
}

/** Who is connected. The login is looked up anew for each message, since the market may change meanwhile. */
export interface Client extends Credentials {
  sandbox: Sandbox;
}

/** Where a message was sent, and the sandbox's signal as it was when its first byte came. */
export type Transfer = Pick<RequestSource, 'url' | 'signal'>;

export const noSandbox = (id: string): string =>
  `There is no sandbox ${quote(id)}. It was deleted, or has expired.`;

/** What the servers of SFTP, mail and AMQP share: sandboxes, logins, the journal and a bound on memory. */
export class Gateway {
  readonly budget = new MemoryBudget();
  #isOpen = true;

  constructor(
    readonly sandboxes: Sandboxes,
    readonly channel: Exclude<Channel, 'webservice'>,
  ) {}

  /** Takes a message through the Messaging Service. `inputOf` refuses one that the channel cannot hand over. */
  receive(
    { sandbox, username }: Pick<Client, 'sandbox'> & Partial<Client>,
    transfer: Transfer,
    inputOf: InputOf<Submission>,
  ): Promise<Run> {
    return runExchange(intake, sandbox, inputOf, { channel: this.channel, user: username, ...transfer });
  }

  /** Records why something never reached the Messaging Service. What names no sandbox is recorded in the server's own. */
  explain(
    { sandbox = this.sandboxes.root, username }: Partial<Client>,
    outcome: string,
    explanation: string,
    transfer: Transfer = {},
  ): void {
    const source = { channel: this.channel, user: username, ...transfer };
    if (this.#isOpen) recordRefusal('msgs', sandbox, source, { outcome, explanation });
  }

  /** Reads `brp1`, or `brp1~ID` for a sandbox. If that sandbox is gone, this says so in the journal. */
  address(name: string): Omit<Client, 'password'> | undefined {
    const [, username = name, id = ROOT] = /^(.*)~([\da-f]{16})$/.exec(name) ?? [];
    const sandbox = this.sandboxes.get(id);
    if (!sandbox) this.explain({ username }, DENIED, noSandbox(id));
    return sandbox && { sandbox, username };
  }

  /** Returns why not, for a client who is not, or no longer, let in. */
  loginOf(client: Client): Login | string {
    const login = logIn(client.sandbox.market, client, this.#loginChannel);
    return typeof login !== 'string' && login.externalInterface === 'none'
      ? `The user ${quote(client.username)} lacks the External Interface right. Set externalInterface: read-write.`
      : login;
  }

  /** Lets a client in, and ties its connection to the sandbox: neither outlives the other's use. */
  admit(name: string, password: string, socket: Socket): Client | undefined {
    const address = this.address(name);
    if (!address || socket.destroyed) return undefined;
    const client = { ...address, password };
    const login = this.loginOf(client);
    if (typeof login === 'string') return void this.explain(client, DENIED, login);
    const { sandbox } = client;
    const release = this.sandboxes.hold(sandbox);
    const drop = (): void => void socket.destroy();
    sandbox.once('close', drop);
    socket.once('close', () => {
      sandbox.off('close', drop);
      release();
    });
    return client;
  }

  /** The `user@` of a sandbox's URL: the login of the first party that has one. */
  userInfoOf({ id, market }: Sandbox): string {
    const loginOf = (party: Party): Credentials | undefined =>
      credentialsOf(market, party, this.#loginChannel);
    const party = market.all('parties').find(loginOf);
    const username = (party && loginOf(party)?.username) ?? 'user';
    return `${encodeURIComponent(username)}${id === ROOT ? '' : `~${id}`}@`;
  }

  /** Connections that the mock itself drops from now on are no fault of a client's. */
  close(): void {
    this.#isOpen = false;
  }

  get #loginChannel(): 'sftp' | 'amqp' | undefined {
    return this.channel === 'mail' ? undefined : this.channel;
  }
}
