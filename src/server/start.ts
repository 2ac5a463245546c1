import { randomBytes } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import type { ServerContext } from '../control/route.js';
import { checkOwnMessages } from '../exchange/own-mismatch.js';
import type { Warning } from '../input/warning.js';
import type { JournalEntry } from '../journal/entry.js';
import { logLines } from '../journal/describe.js';
import { startOutbound } from './start-outbound.js';
import { ROOT } from '../sandbox/sandbox.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { DEFAULT_IDLE_MS, DEFAULT_MAX_SANDBOXES, Sandboxes } from '../sandbox/sandboxes.js';
import { parseDuration } from '../time/duration.js';
import { buildApp, sandboxPath } from './app.js';
import { openChannels } from './channels.js';
import { followWarnings } from './follow-warnings.js';
import { listenError, reachableHost } from './listen.js';
import { isLoopback } from './loopback.js';
import { DEFAULT_HOST } from './options.js';
import type { MockOptions } from './options.js';
import { closeWorld, openWorld } from './world.js';

export interface Server extends ServerContext {
  token?: string;
  /** The CA to trust, when the mock made its own certificate. */
  caFile?: string;
  close(): Promise<void>;
}

const labelOf = ({ id, label }: Sandbox): string => (id === ROOT ? '' : `[${label}] `);

function closedChannelsOf({ sftpPort, smtpPort, amqpPort }: MockOptions): Record<string, string> {
  return {
    ...(sftpPort === undefined && { sftp: '--sftp-port' }),
    ...(smtpPort === undefined && { mail: '--smtp-port' }),
    ...(amqpPort === undefined && { amqp: '--amqp-port' }),
  };
}

function equip(sandbox: Sandbox, log: MockOptions['log']): void {
  const schemas = sandbox.template.official?.answerSchemas;
  if (schemas) checkOwnMessages(sandbox, schemas);
  startOutbound(sandbox);
  const write = (entry: JournalEntry): void => {
    // The mock's own failure is shown even where the log is off.
    const to = log ?? (entry.mockFailure && console.error);
    to?.(labelOf(sandbox) + logLines(entry).join('\n'));
  };
  sandbox.on('entry', write).on('overtaken', write);
}

/** Opens everything that the options ask for. If any of it fails, the rest is closed again. */
export async function startServer(options: MockOptions, ofVariables: Warning[] = []): Promise<Server> {
  const {
    host = DEFAULT_HOST,
    port = 0,
    maxSandboxes = DEFAULT_MAX_SANDBOXES,
    sandboxIdle = '',
    log,
  } = options;
  const closers: (() => unknown)[] = [];
  let closing: Promise<void> | undefined;
  const closeAll = async (): Promise<void> => {
    for (const closer of closers.toReversed()) await closer();
  };
  const close = (): Promise<void> => (closing ??= closeAll());

  try {
    const tls =
      options.tls || options.tlsCert ? await (await import('./tls.js')).tlsIdentity(options) : undefined;
    const root = await openWorld(options, {
      warnings: ofVariables,
      closedChannels: closedChannelsOf(options),
    });
    closers.push(() => closeWorld(root));
    const limits = {
      maxSandboxes,
      idleMs: sandboxIdle ? (parseDuration(sandboxIdle) ?? 0) : DEFAULT_IDLE_MS,
    };
    const sandboxes = new Sandboxes(root, limits);
    sandboxes.forEach((sandbox) => equip(sandbox, log));
    closers.push(() => sandboxes.close());

    const channels = await openChannels(sandboxes, options);
    closers.push(() => channels.close());
    const channelUrls: ServerContext['channelUrls'] = (sandbox, hostname) =>
      channels.urlsOf(sandbox, hostname);

    const token = options.token ?? (isLoopback(host) ? undefined : randomBytes(24).toString('base64url'));
    const publicUrl = options.publicUrl?.replace(/\/+$/, '');
    const { app, connections } = buildApp({
      sandboxes,
      channelUrls,
      token,
      publicUrl,
      tls: tls && { cert: tls.cert, key: tls.key },
    });
    if (tls && log) (await import('./tls.js')).explainHandshakes(app.server, tls, log);
    closers.push(() => {
      const closed = app.close();
      connections.destroyAll();
      return closed;
    });
    // Fastify would open a second server for localhost's other address, outside our limits.
    await app.listen({ host: host === 'localhost' ? DEFAULT_HOST : host, port }).catch((error) => {
      throw listenError(error, host, port, '--port');
    });

    if (options.watch) {
      const { watchScenarios } = await import('./watch.js');
      closers.push(watchScenarios(root, [options.scenario ?? []].flat(), log));
    }
    if (log) await followWarnings(sandboxes, (line, sandbox) => log(labelOf(sandbox) + line))();
    const base = `${tls ? 'https' : 'http'}://${reachableHost(host)}:${(app.server.address() as AddressInfo).port}`;
    return {
      sandboxes,
      channelUrls,
      urlOf: (sandbox) => base + sandboxPath(sandbox),
      token,
      caFile: tls?.caFile ?? channels.caFile,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
