import { OPERATIONS, SERVICE_NAMESPACE } from './elhub/names.js';
import { SUBMISSIONS } from './transparency/formats.js';

/** The root elements whose schemas `--schemas` can replace. */
export const NEIGHBOUR_ROOTS: readonly { namespace: string; root: string }[] = [
  ...SUBMISSIONS,
  ...OPERATIONS.map(({ request }) => ({ namespace: SERVICE_NAMESPACE, root: request })),
];
