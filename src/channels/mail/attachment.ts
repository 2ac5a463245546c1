import PostalMime from 'postal-mime';
import type { Attachment, Email } from 'postal-mime';
import { isEdifact } from '../../documents/edifact/detect.js';
import { charsetOf } from '../../input/decode.js';
import { messageOf } from '../../input/input-error.js';
import { listOf, quote } from '../../text/suggest.js';
import type { Exchange } from '../../exchange/exchange.js';
import { RefusalError } from '../../exchange/refusal.js';
import { TimeSlice } from '../../time/time-slice.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE } from '../../services/msgs/intake.js';
import type { Submission } from '../../services/msgs/reception.js';
import { OVERSIZED } from '../gateway.js';
import { beforeEachLine } from './postal-mime-internals.js';

const XML = 'application/xml';
const EDIFACT = 'application/edifact';
/** 50 MB of base64 has a third of this. Reading takes time by the line, however short. */
const MAX_LINES = 3_000_000;

const describe = ({ filename, mimeType }: Attachment): string =>
  `${quote(filename ?? 'unnamed')} (${mimeType.slice(0, 80)})`;

/** postal-mime gives no attachment's charset, so it is read from the last header of that type. */
function charsetIn(raw: Buffer): string | undefined {
  const header = /^content-type:\s{0,20}application\/xml.{0,998}(?:\r?\n[ \t].{0,998}){0,20}/gim;
  let last: string | undefined;
  for (const [found] of raw.toString('latin1').matchAll(header)) last = found;
  return charsetOf(last);
}

/** postal-mime never yields to other requests, so its step for each line is made to. */
function parse(raw: Buffer): Promise<Email> {
  let lines = 0;
  for (let at = raw.indexOf(0x0a); at >= 0; at = raw.indexOf(0x0a, at + 1))
    if (++lines > MAX_LINES)
      return Promise.reject(new Error(`it has over ${MAX_LINES} lines. Encode the attachment as base64.`));
  const parser = new PostalMime({ forceRfc822Attachments: true });
  const timeSlice = new TimeSlice();
  beforeEachLine(parser, () => (timeSlice.isOver ? timeSlice.yield() : undefined));
  return parser.parse(raw);
}

function protectionOf(attachments: readonly Attachment[]): string | undefined {
  for (const { mimeType, filename } of attachments) {
    if (/pkcs7-signature$/.test(mimeType) || /\.p7s$/i.test(filename ?? ''))
      return 'signed with S/MIME, which adds the signature as a second attachment';
    if (/pkcs7-mime$/.test(mimeType) || /\.p7m$/i.test(filename ?? ''))
      return 'encrypted or signed with S/MIME';
    if (/^application\/pgp-(encrypted|signature)$/.test(mimeType)) return 'encrypted or signed with PGP';
  }
  return undefined;
}

/** The one attachment of a mail. If there is no such thing, the mail is refused. */
export async function attachmentOf(exchange: Exchange, raw: Buffer): Promise<Submission> {
  const refuse = (explanation: string, outcome = 'NOT_VALID_DATA_FLOW'): never => {
    exchange.keepRequest(raw, 'message/rfc822');
    throw new RefusalError({ outcome, explanation });
  };
  const mail = await parse(raw).catch(messageOf);
  if (typeof mail === 'string') return refuse(`The mail cannot be read: ${mail}`);

  const protection = protectionOf(mail.attachments);
  if (protection)
    return refuse(
      `The mail is ${protection}. eSett takes a plain mail with one attachment, so turn signing and encryption off for its address.`,
    );

  // A picture in a signature belongs to the body.
  const attachments = mail.attachments.filter(
    ({ related, mimeType }) => !(related && mimeType.startsWith('image/')),
  );
  if (attachments.length === 0)
    return refuse(`The mail has no attachment, and its body means nothing. Attach the document as ${XML}.`);
  if (attachments.length > 1) {
    return refuse(
      `The mail has ${attachments.length} attachments, and eSett takes one. Send each in a mail of its own: ${listOf(attachments.map(describe), 'and')}.`,
    );
  }

  const [attachment] = attachments;
  const { mimeType } = attachment;
  const content = Buffer.from(attachment.content as ArrayBuffer);
  if (content.length > MAX_DOCUMENT_BYTES) return refuse(TOO_LARGE, OVERSIZED);
  if (mimeType !== XML) {
    if (!isEdifact(content))
      return refuse(`The attachment is ${describe(attachment)}. Declare it as ${XML}.`);
    if (mimeType !== EDIFACT)
      exchange.addFinding(
        'content-type',
        `The attachment is ${describe(attachment)}. Declare it as application/EDIFACT.`,
      );
  }
  const charset = mimeType === XML ? charsetIn(raw) : undefined;
  exchange.keepRequest(content, charset ? `${mimeType}; charset=${charset}` : mimeType);
  return { content, charset, from: mail.from?.address };
}
