import type { MarketInput } from '../market/market-file.js';
import type { Scenario } from '../scenario/scenario.js';

/** The command line's flags, by their names in camel case. */
export interface MockOptions {
  /** 0 picks a free one, and is the library's default. */
  port?: number;
  host?: string;
  /** A file, the name of a scenario that ships, or a scenario. Several are combined in order. */
  scenario?: string | Scenario | (string | Scenario)[];
  /** A market file, a folder of CSV files, or an object of a file's shape. Later ones are laid over earlier ones. */
  market?: string | MarketInput | (string | MarketInput)[];
  seed?: number;
  /** Where the clock starts. */
  now?: string | Date;
  /** A file in which the market, reports and messages outlive the process. */
  db?: string;
  /** Refuses whatever would be a finding. */
  strict?: boolean;
  /** False lifts the gate closures. */
  gates?: boolean;
  /** A folder of official XSDs and WSDLs, to check messages against and to serve in place of ours. */
  schemas?: string;
  tls?: boolean;
  /** Your own certificate and key, as PEM files. They turn TLS on. */
  tlsCert?: string;
  tlsKey?: string;
  /** Where the local CA and the SFTP host key are kept between runs. */
  stateDir?: string;
  /** Guards the control API and the console. One is generated on any address but loopback. */
  token?: string;
  /** The address to advertise, where clients reach the mock through a proxy. */
  publicUrl?: string;
  /** Reloads scenario files when they change. */
  watch?: boolean;
  sftpPort?: number;
  /** Offers only diffie-hellman-group14-sha1, as eSett's guidelines describe. */
  sftpLegacyKex?: boolean;
  smtpPort?: number;
  amqpPort?: number;
  maxSandboxes?: number;
  /** How long an unused sandbox lives, such as `30m`. */
  sandboxIdle?: string;
  /** Gets each line of the log. The library is silent without it. */
  log?: (line: string) => void;
}

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8480;
