import { once } from 'node:events';
import { createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';
import type { ChannelUrls } from '../control/route.js';
import type { Acceptor, Gateway } from '../channels/gateway.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Sandboxes } from '../sandbox/sandboxes.js';
import { listenError, reachableHost } from './listen.js';
import { DEFAULT_HOST } from './options.js';
import type { MockOptions } from './options.js';
import type { TlsIdentity } from './tls.js';

export const MAX_CHANNEL_CONNECTIONS = 200;

export interface OpenChannels {
  /** The CA of the certificate that STARTTLS offers, when the mock made its own. */
  caFile?: string;
  /** `hostname` is the one by which the caller reached the mock. */
  urlsOf(sandbox: Sandbox, hostname?: string): ChannelUrls;
  close(): Promise<void>;
}

type Opener = (gateway: Gateway, options: MockOptions, tls: () => Promise<TlsIdentity>) => Promise<Acceptor>;

/** Each loads only when its port is given. */
const SERVERS: [channel: Gateway['channel'], protocol: 'sftp' | 'smtp' | 'amqp', open: Opener][] = [
  [
    'sftp',
    'sftp',
    async (gateway, options) => (await import('../channels/sftp/server.js')).openSftp(gateway, options),
  ],
  [
    'mail',
    'smtp',
    async (gateway, _, tls) => (await import('../channels/mail/server.js')).openMail(gateway, await tls()),
  ],
  [
    'amqp',
    'amqp',
    async (gateway, options, tls) =>
      (await import('../channels/amqp/server.js')).openAmqp(
        gateway,
        options.tls || options.tlsCert ? await tls() : undefined,
      ),
  ],
];

async function listen(
  gateway: Gateway,
  acceptor: Acceptor,
  host: string,
  port: number,
): Promise<{ port: number; close(): Promise<void> }> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    // STARTTLS strips a socket of its listeners, so the closed ones are swept here.
    for (const other of sockets) if (other.destroyed) sockets.delete(other);
    sockets.add(socket.on('error', () => socket.destroy()));
    acceptor.accept(socket);
  });
  server.maxConnections = MAX_CHANNEL_CONNECTIONS;
  server.on('drop', () =>
    gateway.explain(
      {},
      'connection close',
      `The channel has ${MAX_CHANNEL_CONNECTIONS} open connections already. Reuse or close yours.`,
    ),
  );
  await once(server.listen(port, host === 'localhost' ? DEFAULT_HOST : host), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

/** Starts the channels whose port is given. If one fails, the others are closed again. */
export async function openChannels(sandboxes: Sandboxes, options: MockOptions): Promise<OpenChannels> {
  const { host = DEFAULT_HOST, publicUrl } = options;
  const ownName = publicUrl ? new URL(publicUrl).hostname : reachableHost(host);
  const open: {
    key: keyof ChannelUrls;
    urlOf(sandbox: Sandbox, hostname: string): string;
    close(): unknown;
  }[] = [];
  const channels: OpenChannels = {
    urlsOf: (sandbox, hostname = ownName) =>
      Object.fromEntries(open.map((it) => [it.key, it.urlOf(sandbox, hostname)])),
    close: async () => void (await Promise.all(open.map((it) => it.close()))),
  };
  const tls = async (): Promise<TlsIdentity> => {
    const identity = await (await import('./tls.js')).tlsIdentity(options);
    channels.caFile = identity.caFile;
    return identity;
  };
  try {
    for (const [channel, protocol, openServer] of SERVERS) {
      const port = options[`${protocol}Port`];
      if (port === undefined) continue;
      const gateway = new (await import('../channels/gateway.js')).Gateway(sandboxes, channel);
      const acceptor = await openServer(gateway, options, tls);
      const listener = await listen(gateway, acceptor, host, port).catch((error: unknown) => {
        throw listenError(error, host, port, `--${protocol}-port`);
      });
      open.push({
        key: `${protocol}Url`,
        urlOf: (sandbox, hostname) => acceptor.urlOf(sandbox, `${hostname}:${listener.port}`),
        close() {
          gateway.close();
          return listener.close();
        },
      });
    }
    return channels;
  } catch (error) {
    await channels.close();
    throw error;
  }
}
