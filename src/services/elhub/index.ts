import { openingTag } from '../descriptor.js';
import type { ServiceDescriptor } from '../descriptor.js';

export const ELHUB_PATH = '/elhub/PollMeteringValues';
export const ELHUB_FAULT = 'ElhubSOAPFault';

export const ELHUB_FLOWS = ['PollForData', 'AcknowledgePoll'] as const;

export const ELHUB = {
  name: 'elhub',
  title: 'Elhub',
  paths: [ELHUB_PATH],
  hasWsdl: true,
  flows: ELHUB_FLOWS,
  faults: [ELHUB_FAULT],
  resultCodes: [],
  acknowledges: false,
  recognises: ({ root, markup }) =>
    /^(PollForData|AcknowledgePoll)/.test(root) ||
    (/^(Envelope|Acknowledgement)$/.test(root) &&
      markup.includes('urn:no:elhub:') &&
      !openingTag('uploadRequest').test(markup)),
} as const satisfies ServiceDescriptor;
