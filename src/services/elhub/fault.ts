import { RefusalError } from '../../exchange/refusal.js';
import type { Refusal } from '../../exchange/refusal.js';
import { SoapFault, faultNode } from '../../soap/fault.js';
import { writeEnvelope } from '../../soap/write.js';
import { formatSeconds } from '../../time/iso.js';
import { XmlError } from '../../xml/element.js';
import { node } from '../../xml/write.js';
import { ELHUB_FAULT } from './index.js';
import { FAULT_NAMESPACE } from './names.js';

/** The code groups that the mock uses. Their descriptions are ours. */
const DESCRIPTIONS = {
  XSD: 'The request does not fit the schema.',
  Security: 'The sender is not known, or may not do this.',
  System: 'The request could not be processed. Try again later.',
  UUID: 'The identification is not valid.',
  Size: 'The request is too large.',
  Other: 'The request is not valid.',
};

type CodeGroup = keyof typeof DESCRIPTIONS;

export class ElhubFault extends RefusalError {
  /** `text` goes into FaultText. `advice` concerns the mock, and so goes beside the wire alone. */
  constructor(
    readonly codeGroup: CodeGroup,
    text: string,
    offset?: number,
    advice?: string,
  ) {
    const explanation = [text, advice].filter(Boolean).join(' ');
    super({ outcome: ELHUB_FAULT, explanation, wireText: text, where: offset });
    this.refusal.error = this;
  }
}

function causeOf({ error, imposedBy, wireText }: Refusal): [CodeGroup, string | undefined] {
  if (error instanceof ElhubFault) return [error.codeGroup, wireText];
  if (error instanceof XmlError) return ['XSD', error.message.replace(/\.?$/, '.')];
  return [imposedBy === 'strict' ? 'Other' : 'System', wireText];
}

export function writeFault(refusal: Refusal, now: number): string {
  const [codeGroup, text] = causeOf(refusal);
  const reason = DESCRIPTIONS[codeGroup];
  const parts = [
    node('CodeGroup', codeGroup),
    node('Description', reason),
    node('ExceptionDateTime', formatSeconds(now)),
    text ? node('FaultText', text.slice(0, 1000)) : undefined,
  ];
  const detail = node('ElhubSOAPFault', parts, { xmlns: FAULT_NAMESPACE });
  const code = codeGroup === 'System' ? 'Receiver' : 'Sender';
  return writeEnvelope(
    '1.1',
    [],
    faultNode(new SoapFault({ code, reason, detail, explanation: refusal.explanation }), '1.1'),
  );
}
