import type { Sandbox } from '../sandbox/sandbox.js';

/** On standard error, so that what a command prints for programs stays as it is. */
export function printOfficialFiles({ template }: Sandbox): void {
  if (template.official) console.error(template.official.report.join('\n'));
}
