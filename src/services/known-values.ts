import { MASK } from '../text/redact.js';
import type { ServiceDescriptor } from './descriptor.js';

/** Masks the value of each query parameter that the service ignores. It could be a token, which the journal should not have. */
export const withKnownValues = (target: string, { queryParameters = [] }: ServiceDescriptor): string =>
  target.replace(/(?<=[?&])([^?&=]*)=[^&]*/g, (pair, name: string) =>
    queryParameters.includes(name) ? pair : `${name}=${MASK}`,
  );
