import type { FileStart, ServiceDescriptor } from './descriptor.js';
import { ELHUB } from './elhub/index.js';
import { INFS } from './infs/index.js';
import { MSGS } from './msgs/index.js';
import { OPEN_DATA } from './opendata/index.js';
import { TRANSPARENCY } from './transparency/index.js';

const DESCRIPTORS = [INFS, MSGS, OPEN_DATA, TRANSPARENCY, ELHUB] as const;

export type ServiceName = (typeof DESCRIPTORS)[number]['name'];
export type RegisteredService = ServiceDescriptor & { name: ServiceName };

/** Every service. A descriptor imports no code of the mock's, so any layer may read this. */
export const SERVICES: readonly RegisteredService[] = DESCRIPTORS;

export const SERVICE_NAMES: readonly ServiceName[] = SERVICES.map(({ name }) => name);

export const serviceNamed = (name: ServiceName): RegisteredService =>
  SERVICES.find((service) => service.name === name) as RegisteredService;

export function serviceOfFile(file: FileStart): RegisteredService {
  const kind = file.root === 'Envelope' ? 'envelope' : 'document';
  return (SERVICES.find((service) => service.recognises(file)) ??
    SERVICES.find(({ takesUnknown }) => takesUnknown === kind)) as RegisteredService;
}
