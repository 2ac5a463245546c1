import { quote } from '../text/suggest.js';
import { child, children } from '../xml/element.js';
import { explainOldAddressing } from './envelope.js';
import type { Envelope } from './envelope.js';
import { SoapFault } from './fault.js';
import { misspeltHeader } from './misspelt-header.js';
import { ADDRESSING } from './namespaces.js';

export const ADDRESSING_FAULTS = {
  MessageAddressingHeaderRequired: 'A required addressing header is not present.',
  InvalidAddressingHeader: 'An addressing header is not valid.',
  ActionNotSupported: 'The action cannot be processed at the receiver.',
  ActionMismatch: 'The action of the message does not match the action of the HTTP request.',
  DestinationUnreachable: 'No route can be determined to reach the destination.',
};

export function addressingFault(
  name: keyof typeof ADDRESSING_FAULTS,
  explanation: string,
  offset?: number,
): SoapFault {
  const subcode = { namespace: ADDRESSING, name };
  const reason = ADDRESSING_FAULTS[name];
  return new SoapFault({
    code: 'Sender',
    subcode,
    reason,
    action: `${ADDRESSING}/fault`,
    explanation,
    offset,
  });
}

export function addressingHeader(
  { header }: Envelope,
  name: 'Action' | 'To' | 'MessageID',
): string | undefined {
  return child(header, name, ADDRESSING)?.text.trim() || undefined;
}

/** Demands the headers that a WCF service does, and returns the action. The first of `actions` is the right one. */
export function checkAddressing(envelope: Envelope, contentType: string, actions: readonly string[]): string {
  for (const name of ['Action', 'To', 'MessageID']) {
    const second = children(envelope.header, name)
      .filter(({ namespace }) => namespace === ADDRESSING)
      .at(1);
    const explanation = `wsa:${name} is there twice. Send it once. zeep adds it by itself, so leave WsAddressingPlugin out.`;
    if (second) throw addressingFault('InvalidAddressingHeader', explanation, second.offset);
  }
  const action = addressingHeader(envelope, 'Action');
  const offset = (child(envelope.header, 'Action') ?? envelope.header)?.offset;
  if (!action) {
    const old = explainOldAddressing(child(envelope.header, 'Action')?.namespace ?? '');
    if (old) throw addressingFault('MessageAddressingHeaderRequired', old, offset);
    const slip = misspeltHeader(envelope.header?.children, 'Action', ADDRESSING);
    const explanation =
      slip?.explanation ?? `Add the header <Action xmlns="${ADDRESSING}">${actions[0]}</Action>.`;
    throw addressingFault(
      'MessageAddressingHeaderRequired',
      `wsa:Action is missing. ${explanation}`,
      slip?.at.offset ?? offset,
    );
  }
  const [, quoted, bare] = /;\s*action\s*=\s*(?:"([^"]*)"|([^;\s]+))/i.exec(contentType) ?? [];
  const httpAction = quoted ?? bare;
  if (httpAction && httpAction !== action) {
    const explanation = `The Content-Type has the action ${quote(httpAction)}, and wsa:Action is ${quote(action)}. Use ${actions[0]} in both.`;
    throw addressingFault('ActionMismatch', explanation, offset);
  }
  if (!actions.includes(action)) {
    throw addressingFault('ActionNotSupported', `wsa:Action is ${quote(action)}. Use ${actions[0]}.`, offset);
  }
  if (!addressingHeader(envelope, 'To')) {
    const slip = misspeltHeader(envelope.header?.children, 'To', ADDRESSING);
    const explanation = slip
      ? `wsa:To is missing. ${slip.explanation}`
      : `wsa:To is missing or empty. Add the header <To xmlns="${ADDRESSING}"> with the service's URL.`;
    throw addressingFault('DestinationUnreachable', explanation, (slip?.at ?? envelope.header)?.offset);
  }
  return action;
}
