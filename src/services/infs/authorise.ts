import { listOf, quote } from '../../text/suggest.js';
import { describeBadCode } from '../../codes/check-character.js';
import { describeCode, describeRole } from '../../codes/codes.js';
import type { Role } from '../../codes/codes.js';
import { explainGuest } from '../../exchange/guest.js';
import type { Party } from '../../market/entities.js';
import type { Login } from '../../market/logins.js';
import { hasAlternativeCode, hasCode } from '../../market/market.js';
import { formatSpan } from '../../time/iso.js';
import { clip, union } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { spansOf } from '../../time/timeline.js';
import { infsFault } from './faults.js';
import type { StatusRequest } from './status-request.js';

export interface Sender {
  party: Party;
  role: Role;
}

function refuse(explanation: string, offset?: number): never {
  throw infsFault('InsufficientPrivileges', explanation, offset);
}

/** The login tells a datahub from the DSO whose code it uses. */
export const partyOf = (login: Login, { sender }: StatusRequest): Party | undefined =>
  login.parties.find((party) => hasCode(party, sender));

export function authoriseSender(login: Login, request: StatusRequest): Sender {
  const { sender, role } = request;
  if (login.externalInterface === 'none') {
    refuse(
      `The user ${quote(login.username)} lacks the External Interface right. At eSett, the company's administrator grants it in the Online Service. Here, set externalInterface: read.`,
    );
  }
  const party = partyOf(login, request);
  if (!party && login.isGuest) refuse(explainGuest(login));
  if (!party) {
    const allowed = listOf(login.parties.map(describeCode)) || 'no party';
    const hint = login.parties.some((it) => hasAlternativeCode(it, sender))
      ? ' An alternative code works only in the Messaging Service.'
      : describeBadCode(sender);
    refuse(
      `SenderIdentification is ${describeCode(sender)}, and the user ${quote(login.username)} may act for ${allowed}. Both code and codingScheme must match.${hint}`,
      sender.offset,
    );
  }
  const roles = [...new Set(party.roles.map(({ value }) => value))];
  const held = roles.find((it) => it === role.code);
  if (!held)
    refuse(
      `SenderRole is ${quote(role.code)}, and ${party.id} has ${listOf(roles.map(describeRole), 'and') || 'no role'}.`,
      role.offset,
    );
  return { party, role: held };
}

export function authoriseFlow(
  { role }: Sender,
  flow: { code: string; roles: readonly Role[] },
  offset: number,
): void {
  if (flow.roles.includes(role)) return;
  refuse(
    `${flow.code} is not open to the role ${describeRole(role)}. Ask as ${listOf(flow.roles.map(describeRole))}.`,
    offset,
  );
}

/** The parts of `span` in which the sender holds its role. */
export function authorisePeriod({ party, role }: Sender, span: Span, offset: number): Span[] {
  const held = union(spansOf(party.roles, role));
  const spans = clip(held, span);
  if (spans.length === 0)
    refuse(
      `${party.id} does not hold the role ${describeRole(role)} in ${formatSpan(span)}. Ask for a period in which it does.`,
      offset,
    );
  return spans;
}
