import type { ServiceDescriptor } from '../descriptor.js';

export const TRANSPARENCY_PATH = '/transparency/submit';

export const TRANSPARENCY_FLOWS = ['GLEB-A', 'GLEB-B', 'GLEB-E', 'GLEB-F', 'GLEB-H', 'GLEB-I'] as const;

export const TRANSPARENCY = {
  name: 'transparency',
  title: 'Transparency platform',
  paths: [TRANSPARENCY_PATH],
  hasWsdl: false,
  flows: TRANSPARENCY_FLOWS,
  faults: [],
  resultCodes: [],
  acknowledges: true,
  recognises: ({ root }) => /^(ReserveBid|Balancing)_MarketDocument$/.test(root),
} as const satisfies ServiceDescriptor;
