import type { Exchange } from '../../exchange/exchange.js';
import { inFreshEnvelope } from '../../exchange/replay.js';
import type { Reply } from '../../exchange/service.js';
import type { SavedResponse } from '../../scenario/saved-response.js';
import { addressingHeader } from '../../soap/addressing.js';
import { ADDRESSING, SECURITY } from '../../soap/namespaces.js';
import { replyAddressing, timestampHeader } from '../../soap/write.js';
import { faultAction } from './faults.js';
import { INFS_FAULTS } from './index.js';
import { GET_DATA } from './names.js';
import { documentReply } from './reply.js';

export function replayGetData({ text, body }: SavedResponse, { envelope, sandbox }: Exchange): Reply {
  const relatesTo = envelope && addressingHeader(envelope, 'MessageID');
  if (!body) {
    const { quirks } = sandbox.scenario;
    const content = quirks.has('escapedContent') ? text : text.replaceAll(']]>', ']]]]><![CDATA[>');
    return documentReply([content], relatesTo, quirks);
  }
  const { fault } = body;
  const usualAction = !fault
    ? `${GET_DATA}Response`
    : INFS_FAULTS.some((name) => name === fault.name)
      ? faultAction(fault.name)
      : `${ADDRESSING}/soap/fault`;
  // WCF does not secure its own faults.
  const isOfWcf =
    fault?.code === 'MustUnderstand' || [ADDRESSING, SECURITY].includes(fault?.subcode?.namespace ?? '');
  const headers = replyAddressing(body.action ?? usualAction, relatesTo);
  return inFreshEnvelope('1.2', [...headers, isOfWcf ? undefined : timestampHeader()], body);
}
