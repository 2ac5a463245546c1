import * as z from 'zod';
import { text } from '../input/validate.js';

export const sandboxName = text(
  z
    .string()
    .min(1)
    .max(200)
    .regex(/^[^\p{Cc}\u2028\u2029\u202a-\u202e]*$/u, 'must be one line of text'),
)
  .optional()
  .describe("What JUnit reports, the log and the console call it, such as the test's name.");
