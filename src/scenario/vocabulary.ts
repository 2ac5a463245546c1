import type { ServiceDescriptor } from '../services/descriptor.js';
import { SERVICES, serviceNamed } from '../services/registry.js';

// The words that a scenario may use. Those of the services come from the registry, so the two cannot drift.

export const FLOW_CODES: readonly string[] = SERVICES.flatMap(({ flows }) => flows);

/** What `when.dataFlow` may name of a service. */
export const matchableFlowsOf = ({ flows, answers = [] }: ServiceDescriptor): string[] => [
  ...flows,
  ...answers,
];

/** What eSett sends to a party. A data package has the code of its INFS flow. */
export const OUTBOUND_FLOWS: readonly string[] = [
  ...['ACK', 'BICO', 'MGCO', 'SERO', 'MGIO', 'CONTRL', 'APERAK', 'UTILTS-ERR'],
  ...serviceNamed('infs').flows,
];

export const FAULTS: readonly string[] = [...new Set(SERVICES.flatMap(({ faults }) => faults))];

export const ACKNOWLEDGEMENTS = ['negative', 'late', 'doubled', 'missing'] as const;
export const CONNECTIONS = ['reset', 'close', 'hang'] as const;
