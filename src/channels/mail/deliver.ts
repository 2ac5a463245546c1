import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createTransport } from 'nodemailer';
import { messageOf } from '../../input/input-error.js';
import type { Transport } from '../transport.js';
import { fileOf, isEdifactFile, withConnection } from '../outgoing.js';

/** eSett's own is not published. A reserved domain keeps any bounce from reaching someone. */
const FROM = 'messaging-service@esett.test';

const PIECE_BYTES = 256 * 1024;

/** Encoding a large file in one go would hold up other requests. */
async function* inPieces(content: Buffer): AsyncIterable<Buffer> {
  for (let at = 0; at < content.length; at += PIECE_BYTES) {
    if (at > 0) await setImmediate();
    yield content.subarray(at, at + PIECE_BYTES);
  }
}

/** Mails the file through the party's own server. No MX record is looked up, and no other server is tried. */
export const deliver: Transport = async (message, { channels }, signal) => {
  const outgoing = channels?.mail?.outgoing;
  if (!outgoing) throw new Error('The party has no mail server. Name one under channels.mail.outgoing.');
  const { host, port = 25 } = outgoing;
  const to = (isEdifactFile(message) ? channels.utilts?.address : undefined) ?? outgoing.address;
  const { content, contentType } = fileOf(message);
  const mail = {
    from: FROM,
    to: { name: '', address: to },
    subject: message.fileName,
    text: message.fileName,
    attachments: [
      {
        filename: message.fileName,
        content: Readable.from(inPieces(content)),
        contentType,
        contentTransferEncoding: 'base64' as const,
      },
    ],
  };
  await withConnection({ host, port }, signal, (connection) =>
    createTransport({ host, port, connection, secure: false, name: 'esett.test' })
      .sendMail(mail)
      .catch((error: unknown) => {
        const hint =
          ' eSett needs a trusted certificate. Give the mock your CA in NODE_EXTRA_CA_CERTS, or turn STARTTLS off.';
        const text = messageOf(error);
        throw /certificate/i.test(text) ? new Error(`STARTTLS failed: ${text}.${hint}`) : error;
      }),
  );
};
