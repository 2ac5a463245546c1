import type { Quirks } from '../../documents/quirks.js';
import type { Reply } from '../../exchange/service.js';
import { faultNode } from '../../soap/fault.js';
import type { SoapFault } from '../../soap/fault.js';
import { ADDRESSING } from '../../soap/namespaces.js';
import {
  contentTypeOf,
  envelopeAround,
  replyAddressing,
  timestampHeader,
  withOtherPrefixes,
  writeEnvelope,
} from '../../soap/write.js';
import { escapeMarkup } from '../../xml/escape.js';
import type { Piece } from '../../xml/write.js';
import { isApplicationFault } from './faults.js';
import { GET_DATA, INFS_NAMESPACE } from './names.js';

const contentType = contentTypeOf('1.2');

function* wrap(document: Iterable<Piece>, relatesTo: string | undefined, quirks: Quirks): Iterable<Piece> {
  const envelope = envelopeAround('1.2', [
    ...replyAddressing(`${GET_DATA}Response`, relatesTo),
    timestampHeader(),
  ]);
  const [head, tail] = quirks.has('otherPrefixes') ? envelope.map(withOtherPrefixes) : envelope;
  const isEscaped = quirks.has('escapedContent');
  yield `${head}    <GetDataResponse xmlns="${INFS_NAMESPACE}">\n      <GetDataResult>\n        <Content>${isEscaped ? '' : '<![CDATA['}`;
  for (const piece of document) yield isEscaped ? escapeMarkup(piece.toString()) : piece;
  yield `${isEscaped ? '' : ']]>'}</Content>\n      </GetDataResult>\n    </GetDataResponse>\n${tail}`;
}

export function documentReply(
  document: Iterable<Piece>,
  relatesTo: string | undefined,
  quirks: Quirks,
): Reply {
  return { status: 200, contentType, body: wrap(document, relatesTo, quirks) };
}

/** WCF secures the faults of the application, but not its own. */
export function faultReply(fault: SoapFault, relatesTo: string | undefined): Reply {
  const headers = [
    ...replyAddressing(fault.parts.action ?? `${ADDRESSING}/soap/fault`, relatesTo),
    isApplicationFault(fault) ? timestampHeader() : undefined,
  ];
  return { status: 500, contentType, body: writeEnvelope('1.2', headers, faultNode(fault, '1.2')) };
}
