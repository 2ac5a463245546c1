import { placeSuffix } from '../documents/describe-place.js';
import type { Finding, JournalEntry } from './entry.js';

/** Keeps a user's text on its line, and away from the terminal's controls. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e]+/gu, ' ');

/** `#12 infs IM brp1: OK` */
export function describeEntry({
  id,
  service,
  channel,
  dataFlow,
  user,
  sender,
  outcome,
  acknowledgement,
}: JournalEntry): string {
  const words = [`#${id}`, service, channel === 'webservice' ? '' : channel, dataFlow, user ?? sender];
  return oneLine(
    `${words.filter(Boolean).join(' ')}: ${outcome}${acknowledgement ? `, ${acknowledgement}` : ''}`,
  );
}

export const describeFinding = ({ message, place }: Finding): string => message + placeSuffix(place);

/** An entry as the log shows it, with its explanation and findings below. */
export function logLines(entry: JournalEntry): string[] {
  const findings = entry.findings.map(
    (finding) => `${finding.advice ? 'advice' : 'finding'}: ${describeFinding(finding)}`,
  );
  const stack = entry.mockFailure?.stack?.split('\n') ?? [];
  const details = [...(entry.explanation ? [entry.explanation] : []), ...findings, ...stack];
  return [describeEntry(entry), ...details.map((line) => `    ${oneLine(line)}`)];
}
