import type { ServiceBody } from '../body.js';
import { ACKNOWLEDGEMENT, SUBMISSIONS } from './formats.js';
import { transparencyService } from './service.js';

export const body: ServiceBody = {
  service: transparencyService,
  schemaRoots: SUBMISSIONS,
  answerRoots: () => [ACKNOWLEDGEMENT],
  example: async (sandbox, { flow, user }) =>
    (await import('./example.js')).transparencyExample(sandbox, flow, user),
  check: async (file, sandbox) => (await import('./check.js')).checkSubmission(file, sandbox),
};
