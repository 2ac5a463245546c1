import { messageOf } from '../../input/input-error.js';
import { SoapFault, faultNode } from '../../soap/fault.js';
import { writeEnvelope } from '../../soap/write.js';
import { formatSeconds } from '../../time/iso.js';
import { XmlError } from '../../xml/element.js';
import { node } from '../../xml/write.js';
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

export class ElhubFault extends Error {
  override readonly name = 'ElhubSOAPFault';

  constructor(
    readonly codeGroup: keyof typeof DESCRIPTIONS,
    /** Goes into FaultText. */
    readonly text: string | undefined,
    readonly line?: number,
    /** Concerns the mock, and so goes beside the wire alone. */
    advice?: string,
  ) {
    super([line && `Line ${line}:`, text, advice].filter(Boolean).join(' '));
  }
}

export function faultOf(error: unknown): ElhubFault {
  if (error instanceof ElhubFault) return error;
  if (error instanceof XmlError) return new ElhubFault('XSD', error.message.replace(/\.?$/, '.'), error.line);
  if (error instanceof SoapFault) return new ElhubFault('Other', error.message, error.parts.line);
  return new ElhubFault('System', undefined, undefined, `The mock itself failed: ${messageOf(error)}`);
}

export function writeFault({ codeGroup, text, message }: ElhubFault, now: number): string {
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
    faultNode(new SoapFault({ code, reason, detail, explanation: message }), '1.1'),
  );
}
