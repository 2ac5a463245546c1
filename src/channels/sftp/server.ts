import { generateKeyPairSync } from 'node:crypto';
import type { Socket } from 'node:net';
import ssh2 from 'ssh2';
import { keptOrMade, statePath } from '../../input/state-dir.js';
import { DENIED, CHANNEL_STALL_MS } from '../gateway.js';
import type { Acceptor, Gateway } from '../gateway.js';
import { connectionOf } from '../hand-over.js';
import { SftpAccount } from './account.js';
import { Folders } from './folders.js';
import { serveSession } from './session.js';
import { sendExitStatus } from './ssh2-internals.js';

const LEGACY_KEX = 'diffie-hellman-group14-sha1';
const MAX_LOGIN_ATTEMPTS = 20;
const MAX_SESSIONS = 10;
/** Someone may be typing the password. */
const LOGIN_MS = 4 * CHANNEL_STALL_MS;

/** RSA is the one kind that both the oldest and the newest clients know. */
function hostKey(stateDir: string | undefined): Promise<string> {
  const make = (): string =>
    generateKeyPairSync('rsa', { modulusLength: 2048 })
      .privateKey.export({ type: 'pkcs1', format: 'pem' })
      .toString();
  return keptOrMade(statePath(stateDir, 'sftp-host-key.pem'), make, (pem) => {
    const key = ssh2.utils.parseKey(pem);
    return !(key instanceof Error) && key.isPrivateKey();
  });
}

/** Only the SFTP subsystem is served. ssh2 refuses a shell, a command and any forwarding. */
function serveSessions(client: ssh2.Connection, socket: Socket, account: SftpAccount): void {
  const open = new Map<ssh2.Session, (() => void) | undefined>();
  socket.once('close', () => open.forEach((end) => end?.()));
  client.on('session', (accept, reject) => {
    if (open.size >= MAX_SESSIONS) return reject();
    const session = accept();
    open.set(session, undefined);
    session.on('close', () => open.delete(session));
    session.once('sftp', (acceptSftp) => {
      const sftp = acceptSftp();
      // Without an exit status, OpenSSH's scp takes a good transfer for a failed one.
      session.once('eof', () => sendExitStatus(sftp, 0));
      open.set(session, serveSession(sftp, account));
    });
  });
}

export async function openSftp(
  gateway: Gateway,
  { stateDir, sftpLegacyKex }: { stateDir?: string; sftpLegacyKex?: boolean },
): Promise<Acceptor> {
  const config: ssh2.ServerConfig = {
    hostKeys: [await hostKey(stateDir)],
    algorithms: sftpLegacyKex ? { kex: [LEGACY_KEX] } : undefined,
  };
  const folders = new Folders(gateway.sandboxes);

  function accept(socket: Socket): void {
    const line = connectionOf(socket);
    const deadline = setTimeout(() => socket.destroy(), LOGIN_MS);
    let attempts = 0;
    let triedPassword = false;
    let name: string | undefined;
    socket.once('close', () => {
      clearTimeout(deadline);
      const address = name === undefined || triedPassword ? undefined : gateway.address(name);
      if (address)
        gateway.explain(
          address,
          DENIED,
          'The client left without giving a password. eSett takes no other login, such as a key.',
        );
    });

    function authenticate(client: ssh2.Connection, context: ssh2.AuthContext): void {
      name = context.username;
      if (++attempts > MAX_LOGIN_ATTEMPTS) return void socket.destroy();
      if (context.method !== 'password') return context.reject(['password']);
      triedPassword = true;
      const loggedIn = gateway.admit(name, context.password, socket);
      if (!loggedIn) return context.reject(['password']);
      clearTimeout(deadline);
      serveSessions(client, socket, new SftpAccount(gateway, folders, loggedIn, line));
      context.accept();
    }

    function fail({ message }: Error): void {
      const hint = sftpLegacyKex ? ` With --sftp-legacy-kex, the client must allow ${LEGACY_KEX}.` : '';
      // ssh-keyscan asks for each kind of host key in turn, which is no mistake.
      if (/^Handshake failed: no matching (?!host key)/.test(message))
        gateway.explain({}, 'connection close', `${message}.${hint}`);
      socket.destroySoon();
    }

    // A server for each connection, since ssh2 does not say which socket a client came on.
    new ssh2.Server(config, (client) =>
      client.on('error', fail).on('authentication', (context) => authenticate(client, context)),
    ).injectSocket(socket);
  }

  return { accept, urlOf: (sandbox, address) => `sftp://${gateway.userInfoOf(sandbox)}${address}` };
}
