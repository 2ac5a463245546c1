import { exampleOf } from './control/examples.js';
import { clockChange, moveClock, readClock } from './control/routes/clock.js';
import { journalFilter, readJournal } from './control/routes/journal.js';
import { mailboxQuery, readMailbox } from './control/routes/mailbox.js';
import { sandboxName } from './control/sandbox-name.js';
import type { ClockChange, ClockState, JournalPage, MailboxQuery } from './control/types.js';
import { sourceOf } from './input/source.js';
import { mapping, validate } from './input/validate.js';
import type { Warning } from './input/warning.js';
import { INFS_PATH } from './services/infs/index.js';
import type { JournalFilter } from './journal/filter.js';
import { MSGS_PATH } from './services/msgs/index.js';
import { OPEN_DATA_PATH } from './services/opendata/index.js';
import type { Message } from './sandbox/message.js';
import type { Sandbox } from './sandbox/sandbox.js';
import { verdictOf } from './sandbox/await-deliveries.js';
import { loadScenarios } from './scenario/load.js';
import type { Scenario } from './scenario/scenario.js';
import type { Verdict } from './scenario/verdict.js';
import { checkOptions } from './server/check-options.js';
import type { MockOptions } from './server/options.js';
import { startServer } from './server/start.js';
import type { Server } from './server/start.js';
import { warningsOf } from './warnings/index.js';

export { InputError } from './input/input-error.js';
export type { Problem } from './input/input-error.js';
export type { Finding, JournalEntry } from './journal/entry.js';
export type { Check } from './scenario/verdict.js';
export type {
  ClockChange,
  ClockState,
  JournalFilter,
  JournalPage,
  MailboxQuery,
  Message,
  MockOptions,
  Scenario,
  Verdict,
  Warning,
};

export interface MockClock {
  get(): Promise<ClockState>;
  /** Takes a time, or `{ now, frozen }`. Resolves once all that fell due is in the mailboxes. */
  set(change: string | Date | ClockChange): Promise<ClockState>;
  /** Takes a duration such as `P2D` or `90m`. */
  advance(duration: string): Promise<ClockState>;
}

/** One world, with its own data, clock, scenario, journal and mailboxes. */
export interface MockSandbox {
  id: string;
  name?: string;
  url: string;
  infsUrl: string;
  msgsUrl: string;
  /** The base address of the Open Data API. */
  openDataUrl: string;
  /** Each is present when its channel is on. */
  sftpUrl?: string;
  smtpUrl?: string;
  amqpUrl?: string;
  clock: MockClock;
  /** Replaces the scenario. */
  use(scenario: NonNullable<MockOptions['scenario']>): Promise<void>;
  /** A request or an upload that is valid now. */
  example(flow: string, options?: { user?: string; format?: 'envelope' | 'document' }): Promise<string>;
  journal(filter?: JournalFilter): Promise<JournalPage>;
  /** All that eSett sent a party, by its id. */
  mailbox(party: string, query?: MailboxQuery): Promise<Message[]>;
  verify(): Promise<Verdict>;
  /** What is doubtful in the scenario and the market in force. It fails nothing. */
  warnings(): Promise<Warning[]>;
  /** Goes back to the state at start. */
  reset(): Promise<void>;
  close(): Promise<void>;
}

export interface Mock extends MockSandbox {
  /** Present when the control API needs one. */
  token?: string;
  /** The CA to trust, when the mock made its own certificate. */
  caFile?: string;
  /** A world of its own on the same server. It does not inherit the server's scenario. */
  sandbox(scenario?: MockOptions['scenario'], options?: { name?: string }): Promise<MockSandbox>;
}

function handleOf(server: Server, sandbox: Sandbox): MockSandbox {
  const url = server.urlOf(sandbox);

  /** Counts as use, so the sandbox does not expire meanwhile. A mistake rejects, and never throws. */
  async function call<T>(work: () => T | Promise<T>): Promise<T> {
    if (!sandbox.isOpen) throw new Error('This sandbox is closed, or has expired.');
    const release = server.sandboxes.hold(sandbox);
    try {
      return await work();
    } finally {
      release();
    }
  }

  const move = (change: ClockChange): Promise<ClockState> =>
    call(() => moveClock(sandbox, validate(clockChange, sourceOf(change))));
  return {
    id: sandbox.id,
    ...(sandbox.name && { name: sandbox.name }),
    url,
    infsUrl: url + INFS_PATH,
    msgsUrl: url + MSGS_PATH,
    openDataUrl: url + OPEN_DATA_PATH,
    ...server.channelUrls(sandbox),
    clock: {
      get: () => call(() => readClock(sandbox)),
      set: (change) => move(typeof change === 'string' || change instanceof Date ? { now: change } : change),
      advance: (advance) => move({ advance }),
    },
    use: (scenario) => call(() => sandbox.use(loadScenarios(scenario))),
    example: (flow, { user, format = 'envelope' } = {}) =>
      call(async () => (await exampleOf(sandbox, flow, url, user))[format]),
    journal: (filter = {}) =>
      call(() => readJournal(sandbox, validate(journalFilter, sourceOf(filter)).data)),
    mailbox: (party, query = {}) =>
      call(() => readMailbox(sandbox, party, validate(mailboxQuery, sourceOf(query)).data)),
    verify: () => call(() => verdictOf(sandbox)),
    warnings: () => call(() => warningsOf(sandbox)),
    reset: () => call(() => sandbox.reset()),
    close: () => Promise.resolve(void server.sandboxes.delete(sandbox.id)),
  };
}

/** Starts a mock in this process, on a free port unless told otherwise. */
export async function startMock(options: MockOptions = {}): Promise<Mock> {
  checkOptions(options);
  const server = await startServer(options);
  const { sandboxes, token, caFile } = server;
  return {
    ...handleOf(server, sandboxes.root),
    token,
    caFile,
    async sandbox(scenario = [], options = {}) {
      if (!sandboxes.root.isOpen) throw new Error('This mock is closed.');
      const { name } = validate(mapping({ name: sandboxName }), sourceOf(options)).data;
      return Promise.resolve(handleOf(server, sandboxes.create(loadScenarios(scenario), name)));
    },
    close: () => server.close(),
  };
}
