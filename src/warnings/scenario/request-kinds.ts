import type { Role } from '../../codes/codes.js';
import { OK } from '../../journal/entry.js';
import type { ExchangeChannel } from '../../journal/entry.js';
import { matchableFlowsOf } from '../../scenario/vocabulary.js';
import { ELHUB_FAULT } from '../../services/elhub/index.js';
import type { InfsFlow } from '../../services/infs/flow.js';
import { flowNamed } from '../../services/infs/flows/index.js';
import { ATTRIBUTES } from '../../services/infs/index.js';
import { inboundFlow } from '../../services/msgs/flows/index.js';
import { RESULT_CODES } from '../../services/msgs/index.js';
import { SERVICES } from '../../services/registry.js';
import type { ServiceName } from '../../services/registry.js';

/** The requests of one flow to one service. */
export interface RequestKind {
  service: ServiceName;
  dataFlow: string;
  channels: readonly ExchangeChannel[];
  /** What `when.attributes` can name in its service. */
  attributes: readonly string[];
  /** Who may send it, where the flow says. */
  roles?: readonly Role[];
  infs?: InfsFlow;
}

function channelsOf(service: ServiceName, dataFlow: string): ExchangeChannel[] {
  if (service !== 'msgs') return service === 'infs' ? ['webservice', 'manual'] : ['webservice'];
  const isXml = dataFlow === 'ACK' || inboundFlow(dataFlow);
  return isXml ? ['webservice', 'sftp', 'mail', 'amqp', 'manual'] : ['mail', 'manual'];
}

export const REQUEST_KINDS: readonly RequestKind[] = SERVICES.flatMap((descriptor) =>
  matchableFlowsOf(descriptor).map((dataFlow) => {
    const service = descriptor.name;
    const infs = service === 'infs' ? flowNamed(dataFlow) : undefined;
    const roles = (service === 'msgs' ? inboundFlow(dataFlow) : infs)?.roles;
    const { attributes = infs ? ATTRIBUTES : [] } = descriptor;
    return { service, dataFlow, channels: channelsOf(service, dataFlow), attributes, roles, infs };
  }),
);

export const successOf = (service: ServiceName): string => (service === 'msgs' ? 'MESSAGE_RECEIVED' : OK);

/** The outcomes that only one service has. The others, such as the faults of SOAP itself, are shared. */
const OWN_OUTCOMES: Partial<Record<ServiceName, readonly string[]>> = {
  infs: ['UnknownUserOrInvalidCredentials', 'InsufficientPrivileges', 'NoDataFound', 'BadRequest'],
  msgs: [...RESULT_CODES, 'FailedAuthentication', 'Not taken'],
  elhub: [ELHUB_FAULT],
};

export function canEndIn(service: ServiceName, outcome: string): boolean {
  if (outcome === OK) return successOf(service) === OK;
  return Object.entries(OWN_OUTCOMES).every(([owner, own]) => owner === service || !own.includes(outcome));
}
