import { generateKeyPairSync } from 'node:crypto';
import type { Socket } from 'node:net';
import ssh2 from 'ssh2';
import { keptOrMade, statePath } from '../../input/state-dir.js';
import { quote } from '../../text/suggest.js';
import { DENIED, CHANNEL_STALL_MS } from '../gateway.js';
import type { Acceptor, Client, Gateway } from '../gateway.js';
import { connectionOf } from '../transfer-answer.js';
import { SftpAccount } from './account.js';
import { Folders } from './folders.js';
import { LEGACY_KEX, WITH_LEGACY_KEX } from './key-exchange.js';
import { serveSession } from './session.js';
import { sendExitStatus } from './ssh2-internals.js';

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

/** Only the SFTP subsystem is served. ssh2 refuses any forwarding. */
function serveSessions(client: ssh2.Connection, socket: Socket, account: SftpAccount): void {
  const open = new Map<ssh2.Session, (() => void) | undefined>();
  socket.once('close', () => open.forEach((end) => end?.()));
  client.on('session', (accept, reject) => {
    if (open.size >= MAX_SESSIONS) {
      account.explain(`The connection has ${MAX_SESSIONS} sessions already. Close those that are done.`);
      return reject();
    }
    const session = accept();
    open.set(session, undefined);
    session.on('close', () => open.delete(session));
    // A client that wants no answer gives no way to refuse.
    const refuse = (_accept: unknown, deny?: () => void): void => {
      account.explain(
        'The client asked for a shell or a command, as the old scp protocol does. Only SFTP is served.',
      );
      deny?.();
    };
    session.on('shell', refuse).on('exec', refuse).on('subsystem', refuse);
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
    algorithms: sftpLegacyKex ? { kex: [LEGACY_KEX] } : WITH_LEGACY_KEX,
  };
  const folders = new Folders(gateway.sandboxes);

  function accept(socket: Socket): void {
    const line = connectionOf(socket);
    const deadline = setTimeout(() => socket.destroy(), LOGIN_MS);
    let attempts = 0;
    let triedPassword = false;
    let name: string | undefined;
    let loggedIn: Client | undefined;
    /** What the client calls itself, once it has spoken SSH. */
    let software: string | undefined;
    let isExplained = false;

    function explain(explanation: string): void {
      // ssh-keyscan asks for each kind of host key in turn, and leaves.
      if (!isExplained && !software?.includes('keyscan'))
        gateway.explain(loggedIn ?? {}, 'connection close', explanation);
      isExplained = true;
    }

    socket.once('close', () => {
      clearTimeout(deadline);
      if (name === undefined && socket.bytesRead > 0)
        explain(
          software === undefined
            ? 'The client does not speak SSH 2. This port serves SFTP, and neither FTP nor FTPS.'
            : "The client left before it logged in. It may not trust the mock's host key, or may remember another one.",
        );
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
      loggedIn = gateway.admit(name, context.password, socket);
      if (!loggedIn) return context.reject(['password']);
      clearTimeout(deadline);
      serveSessions(client, socket, new SftpAccount(gateway, folders, loggedIn, line));
      context.accept();
    }

    function fail({ message, syscall }: NodeJS.ErrnoException): void {
      const hint = sftpLegacyKex ? ` With --sftp-legacy-kex, the client must allow ${LEGACY_KEX}.` : '';
      if (message.includes('no matching host key')) explain(`${message}. The host key is an RSA key.`);
      else if (message.startsWith('Handshake failed')) explain(`${message}.${hint}`);
      // A connection that merely breaks is explained by what it leaves unfinished.
      else if (!syscall && loggedIn) explain(`The SSH connection failed: ${quote(message)}.`);
      socket.destroySoon();
    }

    // A server for each connection, since ssh2 does not say which socket a client came on.
    new ssh2.Server(config, (client, { header }) => {
      software = header.versions.software;
      client.on('error', fail).on('authentication', (context) => authenticate(client, context));
    }).injectSocket(socket);
  }

  return { accept, urlOf: (sandbox, address) => `sftp://${gateway.userInfoOf(sandbox)}${address}` };
}
