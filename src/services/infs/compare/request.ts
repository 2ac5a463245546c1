import type { Comparison, RecordedRequest } from '../../../comparison/comparer.js';
import { dryRunRecorded } from '../../../comparison/dry-run-recorded.js';
import { ACCEPTED, compareVerdicts } from '../../../comparison/verdict.js';
import { OK } from '../../../journal/entry.js';
import type { JournalEntry } from '../../../journal/entry.js';
import type { Market } from '../../../market/market.js';
import { hasRole } from '../../../market/responsibility.js';
import { ROLES } from '../../../codes/codes.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { ALWAYS } from '../../../time/span.js';
import { flowNamed } from '../flows/index.js';
import { informationService } from '../service.js';
import type { GetData } from '../service.js';

const NO_DATA = 'NoDataFound';
const DUE_TO_ACCOUNT = ['UnknownUserOrInvalidCredentials', 'InsufficientPrivileges', 'TechnicalIssue'];
/** How a BadRequest would speak of a limit on size or rate, or of a code that the market lacks. */
const DUE_TO_MARKET =
  /limit|exceed|too (long|many|large|big)|at most \d|maximum|(not |un)known|not (be )?found|not exist/i;

/** Puts a party and areas of the default market in place of the user's, so that only the request's form is judged. */
function withStandIns({ request, login }: GetData, market: Market): GetData {
  const role = ROLES.find((it) => it === request.role.code);
  const holder = market.all('parties').find((it) => !it.actsFor && (!role || hasRole(it, role)));
  if (!holder) return { request, login };
  const party = { ...holder, roles: holder.roles.map((it) => ({ ...it, ...ALWAYS })) };
  const flow = flowNamed(request.components.find(({ name }) => name === 'DataFlow')?.code ?? '');
  const components = request.components.map((component) => {
    const [section] = flow?.attributes.find(({ name }) => name === component.name)?.sections ?? [];
    const entity =
      section && component.code && component.codingScheme ? market.all(section).at(0) : undefined;
    return entity ? { ...component, code: entity.code, codingScheme: entity.codingScheme } : component;
  });
  const sender = { ...request.sender, code: party.code, codingScheme: party.codingScheme };
  return { request: { ...request, sender, components }, login: { ...login, parties: [party] } };
}

export async function judgeRecorded(request: RecordedRequest, sandbox: Sandbox): Promise<JournalEntry> {
  const service: typeof informationService = {
    ...informationService,
    judge: (getData, exchange) => informationService.judge(withStandIns(getData, sandbox.market), exchange),
  };
  return (await dryRunRecorded(service, sandbox, request)).entry;
}

/** `outcome` and `reason` are eSett's. Whether there is data depends on the market, so having none counts as accepted. */
export function compareRequest(
  entry: JournalEntry,
  outcome: string,
  reason: string,
): Pick<Comparison, 'verdict' | 'differences'> {
  const [real, mock] = [outcome, entry.outcome].map((it) => (it === OK || it === NO_DATA ? ACCEPTED : it));
  const isBeyondUs = DUE_TO_ACCOUNT.includes(real) || (real === 'BadRequest' && DUE_TO_MARKET.test(reason));
  const isOfSoap = [real, mock].some((it) => !/^(accepted|BadRequest|InsufficientPrivileges)$/.test(it));
  const rows = [isOfSoap ? 'infs-wcf-faults' : 'infs-flows', 'infs-check-order'] as const;
  return compareVerdicts({ real, mock, isBeyondUs, entry, rows: [...rows] });
}
