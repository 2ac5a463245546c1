import type { Refusal } from '../../exchange/refusal.js';
import { INFS_FAULTS } from './index.js';
import type { InfsFaultName } from './index.js';
import { ADDRESSING_FAULTS, addressingFault } from '../../soap/addressing.js';
import { SoapFault } from '../../soap/fault.js';
import { securityFault } from '../../soap/security.js';
import { node } from '../../xml/write.js';
import { GET_DATA, INFS_NAMESPACE } from './names.js';

/** What each fault says on the wire, unless its cause has words of its own. */
const MESSAGES: Record<InfsFaultName, string> = {
  InvalidXml: 'The request could not be parsed.',
  UnknownUserOrInvalidCredentials: 'The username or the password is incorrect.',
  InsufficientPrivileges: 'The user is not entitled to the requested data.',
  NoDataFound: 'No data was found for the requested time interval.',
  BadRequest: 'The request is not valid.',
  TechnicalIssue: 'Unexpected internal error',
};

export const faultAction = (name: string): string => `${GET_DATA}${name}Fault`;

export function infsFault(
  name: InfsFaultName,
  explanation: string,
  offset?: number,
  message: string = MESSAGES[name],
): SoapFault {
  return new SoapFault({
    code: name === 'TechnicalIssue' ? 'Receiver' : 'Sender',
    subcode: { namespace: INFS_NAMESPACE, name },
    reason: `${name}: ${message}`,
    detail: node(name, [node('Message', message)], { xmlns: INFS_NAMESPACE }),
    action: faultAction(name),
    explanation,
    offset,
  });
}

/** eSett usually names the cause of this fault. The advice goes beside the wire alone. */
export function badRequest(cause: string, advice: string, offset?: number): SoapFault {
  return infsFault('BadRequest', `${cause} ${advice}`, offset, cause);
}

export const isApplicationFault = ({ parts }: SoapFault): boolean =>
  parts.subcode?.namespace === INFS_NAMESPACE;

export function faultOf({ outcome: name, wireText: message, explanation, error }: Refusal): SoapFault {
  if (error instanceof SoapFault) return error;
  const named = INFS_FAULTS.find((it) => it === name);
  if (named) return infsFault(named, explanation, undefined, message);
  const { parts } =
    name in ADDRESSING_FAULTS
      ? addressingFault(name as keyof typeof ADDRESSING_FAULTS, explanation)
      : name === 'InvalidSecurity'
        ? securityFault(name, explanation)
        : new SoapFault({ code: 'MustUnderstand', reason: 'A header was not understood.', explanation });
  return new SoapFault({ ...parts, reason: message ?? parts.reason });
}
