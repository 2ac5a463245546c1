import { dryPost, verdictOf } from '../../exchange/dry-run.js';
import type { FileVerdict, MessageFile } from '../../exchange/dry-run.js';
import { credentialsOf } from '../../market/logins.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { MEDIA_TYPE } from '../../soap/namespaces.js';
import { envelopeAround, usernameTokenHeader } from '../../soap/write.js';
import { decodeXml } from '../../xml/decode.js';
import { parseXml } from '../../xml/parse.js';
import { node } from '../../xml/write.js';
import { GET_DATA } from './names.js';
import { INFS_PATH } from './index.js';
import { informationService } from './service.js';
import { readStatusRequest } from './status-request.js';

/** Gives a bare GetData the login of its sender. All that is added stays on its lines, so these still count. */
function envelopeFor(bytes: Buffer, { market }: Sandbox): Buffer {
  const xml = decodeXml(bytes);
  const { sender } = readStatusRequest(parseXml(xml));
  const party =
    market.byCode('parties', sender) ?? market.all('parties').find((it) => credentialsOf(market, it));
  const credentials = (party && credentialsOf(market, party)) ?? { username: '', password: '' };
  const [head, tail] = envelopeAround('1.2', [
    usernameTokenHeader(credentials),
    node('a:Action', GET_DATA),
    node('a:To', INFS_PATH),
  ]);
  return Buffer.from(head.replaceAll('\n', '') + xml.replace(/^<\?xml[^>]*>/, '') + tail);
}

export async function checkGetData({ bytes, root }: MessageFile, sandbox: Sandbox): Promise<FileVerdict> {
  const bodyOf = (): Buffer => (root === 'Envelope' ? bytes : envelopeFor(bytes, sandbox));
  return verdictOf((await dryPost(informationService, sandbox, bodyOf, MEDIA_TYPE['1.2'])).entry);
}
