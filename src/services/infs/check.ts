import type { Code } from '../../codes/codes.js';
import { dryPost, verdictOf } from '../../exchange/dry-run.js';
import type { FileVerdict, InFile, MessageFile } from '../../exchange/dry-run.js';
import { credentialsOf } from '../../market/logins.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { MEDIA_TYPE } from '../../soap/namespaces.js';
import { envelopeAround, usernameTokenHeader } from '../../soap/write.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlError } from '../../xml/element.js';
import { parseXml } from '../../xml/parse.js';
import { node } from '../../xml/write.js';
import { GET_DATA } from './names.js';
import { INFS_PATH } from './index.js';
import { informationService } from './service.js';
import { readStatusRequest } from './status-request.js';

function senderOf(xml: string): Code {
  try {
    return readStatusRequest(parseXml(xml)).sender;
  } catch (error) {
    // The service will say the same, with its place.
    if (error instanceof XmlError) return { code: '', codingScheme: '' };
    throw error;
  }
}

/** Gives a bare GetData the login of its sender. All that comes before the file's text is on one line of its own. */
function envelopeFor(bytes: Buffer, { market }: Sandbox): Buffer {
  const xml = decodeXml(bytes);
  const sender = senderOf(xml);
  const party =
    market.byCode('parties', sender) ?? market.all('parties').find((it) => credentialsOf(market, it));
  const credentials = (party && credentialsOf(market, party)) ?? { username: '', password: '' };
  const [head, tail] = envelopeAround('1.2', [
    usernameTokenHeader(credentials),
    node('a:Action', GET_DATA),
    node('a:To', INFS_PATH),
  ]);
  const blanked = xml.replace(/^<\?xml[^>]*>/, (declaration) => declaration.replace(/./g, ' '));
  return Buffer.from(`${head.replaceAll('\n', '')}\n${blanked}${tail.replaceAll('\n', '')}`);
}

export async function checkGetData({ bytes, root }: MessageFile, sandbox: Sandbox): Promise<FileVerdict> {
  const isBare = root !== 'Envelope';
  const bodyOf = (): Buffer => (isBare ? envelopeFor(bytes, sandbox) : bytes);
  const { entry } = await dryPost(informationService, sandbox, bodyOf, MEDIA_TYPE['1.2']);
  return verdictOf(entry, isBare ? inBareFile : undefined);
}

/** The first line is the envelope's, so what is wrong there has no column in the file. */
const inBareFile: InFile = (place) =>
  place.line > 1 ? { ...place, line: place.line - 1 } : { in: place.in, line: 1 };
