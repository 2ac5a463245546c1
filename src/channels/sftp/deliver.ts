import { posix } from 'node:path';
import ssh2 from 'ssh2';
import { quote } from '../../text/suggest.js';
import type { Transport } from '../transport.js';
import { fileOf, withConnection } from '../outgoing.js';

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
        sftp
          .on('error', reject)
          .writeFile(path, fileOf(message).content, (error) =>
            error ? reject(new Error(`${quote(path)} cannot be written: ${error.message}`)) : resolve(),
          );
      client
        .on('error', (error) =>
          reject(
            error.level === 'client-authentication'
              ? new Error(`The server refused the password of ${quote(username)}.`)
              : error,
          ),
        )
        .on('close', () => reject(new Error('The server closed the connection.')))
        .on('ready', () => client.sftp((error, sftp) => (error ? reject(error) : put(sftp))))
        .connect({
          sock,
          username,
          password,
          readyTimeout: 0,
          // A party's server may be set up for the key exchange that the guidelines name.
          algorithms: { kex: { append: ['diffie-hellman-group14-sha1'], prepend: [], remove: [] } },
        });
    });
    client.end();
  });
};
