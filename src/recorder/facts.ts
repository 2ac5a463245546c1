import { ROLES } from '../codes/codes.js';
import type { RecordedRequest } from '../comparison/comparer.js';
import { USERNAME, dryRunRecorded } from '../comparison/dry-run-recorded.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { matchableFlowsOf } from '../scenario/vocabulary.js';
import { loadService } from '../services/load.js';
import type { RegisteredService } from '../services/registry.js';
import { XmlError } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import type { Recording } from './recording.js';

const LOGIN_FAULT = /[:>\s](UnknownUserOrInvalidCredentials|FailedAuthentication|InvalidSecurity)\b/;

export function usernameIn(request: string): string | undefined {
  const [all, tag] = USERNAME.exec(request) ?? [];
  try {
    return all && parseXml(`<a>${all.slice(tag?.length)}</a>`).text;
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

/** What a rule can know a recorded request by, as the service itself reads it, or why no rule can answer it. */
export async function factsOf(
  descriptor: RegisteredService,
  request: RecordedRequest,
  response: { status: number; text?: string },
  sandbox: Sandbox,
): Promise<Pick<Recording, 'facts' | 'notReplayed'> & { dataFlow?: string }> {
  if (request.text === undefined || response.text === undefined)
    return { notReplayed: 'A body was not saved.' };
  if (request.method !== (descriptor.method ?? 'POST'))
    return { notReplayed: 'The mock answers this by itself.' };
  const { service } = await loadService(descriptor.name);
  const { entry, isRead } = await dryRunRecorded(service, sandbox, request);
  const dataFlow = matchableFlowsOf(descriptor).find((it) => it === entry.dataFlow);
  if (response.status === 401 || (response.status >= 400 && LOGIN_FAULT.test(response.text)))
    return { dataFlow, notReplayed: 'The login was refused, and a rule cannot see a password.' };
  if (!isRead) return { dataFlow, notReplayed: `The mock answers ${entry.outcome} before it tries a rule.` };
  const { senderCode, attributes: parameters, documentId } = entry;
  const facts = {
    dataFlow,
    user: usernameIn(request.text) || undefined,
    sender: senderCode || undefined,
    role: ROLES.find((it) => it === entry.role),
    parameters,
    // A request with parameters is known by those, and has a new id each time.
    documentId: parameters ? undefined : documentId || undefined,
  };
  return { dataFlow, facts };
}
