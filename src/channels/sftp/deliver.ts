import { posix } from 'node:path';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { messageOf } from '../../input/input-error.js';
import { listOf, quote } from '../../text/suggest.js';
import type { Transport } from '../transport.js';
import { fileOf, withConnection } from '../outgoing.js';
import { WITH_LEGACY_KEX } from './key-exchange.js';

/** It fits one packet, so the writes arrive in order. */
const WRITE_BYTES = 30 * 1024;
const OPEN_WRITES = 32;

/** A server that checks passwords through PAM often offers the second alone. */
const PASSWORD_METHODS = ['password', 'keyboard-interactive'] as const;

/** Asks the server for its methods, and tries each that takes a password. `refuse` is told why none worked. */
function passwordLogin(
  username: string,
  password: string,
  refuse: (error: Error) => void,
): ssh2.AuthHandlerMiddleware {
  const tried = new Set<string>();
  return (offered: string[] | null, isPartlyIn, next) => {
    if (!offered) return next({ type: 'none', username });
    const method = PASSWORD_METHODS.find((it) => offered.includes(it) && !tried.has(it));
    if (!method) {
      const problem =
        tried.size > 0 && !isPartlyIn
          ? `The server refused the password of ${quote(username)}.`
          : `The server asks for ${listOf(offered.map(quote))}, and eSett logs in by password alone.`;
      return refuse(new Error(problem));
    }
    tried.add(method);
    if (method === 'password') return next({ type: method, username, password });
    next({
      type: method,
      username,
      prompt: (_name, _instructions, _language, prompts, answer) =>
        answer(prompts.map(({ echo }) => (echo ? username : password))),
    });
  };
}

/** ssh2's own waits for the answer to each packet, and so takes minutes over a large data package. */
async function writeFile(sftp: ssh2.SFTPWrapper, path: string, content: Buffer): Promise<void> {
  const handle = await promisify<string, 'w', Buffer>(sftp.open.bind(sftp))(path, 'w');
  const write = promisify(sftp.write.bind(sftp));
  let next = 0;
  async function writeOn(): Promise<void> {
    while (next < content.length) {
      const at = next;
      next = Math.min(content.length, at + WRITE_BYTES);
      await write(handle, content, at, next - at, at);
    }
  }
  await Promise.all(Array.from({ length: OPEN_WRITES }, writeOn));
  await promisify(sftp.close.bind(sftp))(handle);
}

/** Puts the file into the party's folder. The market has no place for a host key, so any is trusted. */
export const deliver: Transport = async (message, { channels }, signal) => {
  const outgoing = channels?.sftp?.outgoing;
  if (!outgoing) throw new Error('The party no longer has an outgoing SFTP server.');
  const { host, port = 22, folder, username, password } = outgoing;
  const path = posix.join(folder ?? '', message.fileName);
  await withConnection({ host, port }, signal, async (sock) => {
    const client = new ssh2.Client();
    await new Promise<void>((resolve, reject) => {
      const put = (sftp: ssh2.SFTPWrapper): void =>
        void writeFile(sftp.on('error', reject), path, fileOf(message).content).then(resolve, (error) =>
          reject(new Error(`${quote(path)} cannot be written: ${messageOf(error)}`)),
        );
      client
        .on('error', reject)
        .on('change password', () => reject(new Error(`The password of ${quote(username)} has expired.`)))
        .on('close', () => reject(new Error('The server closed the connection.')))
        .on('ready', () => client.sftp((error, sftp) => (error ? reject(error) : put(sftp))))
        .connect({
          sock,
          username,
          authHandler: passwordLogin(username, password, reject),
          readyTimeout: 0,
          algorithms: WITH_LEGACY_KEX,
        });
    });
    client.end();
  });
};
