import type { JSX } from 'preact';
import type { OutcomeView } from '../types.js';
import { Badge } from './basics.js';
import type { Mark } from './code.js';

type Outcome = Pick<
  OutcomeView,
  'outcome' | 'failed' | 'acknowledgement' | 'explanation' | 'line' | 'findings'
>;

export const OutcomeBadge = ({
  of,
}: {
  of: Pick<Outcome, 'outcome' | 'failed' | 'acknowledgement'>;
}): JSX.Element => (
  <Badge tone={of.failed ? 'bad' : 'good'}>
    {of.outcome === 'MESSAGE_RECEIVED' && of.acknowledgement
      ? { accepted: 'Accepted', rejected: 'Rejected' }[of.acknowledgement]
      : of.outcome}
  </Badge>
);

/** The explanation and the findings. */
export function Reasons({ of: { explanation, failed, line, findings } }: { of: Outcome }): JSX.Element {
  const place = (at?: number): string => (at ? ` (line ${at})` : '');
  return (
    <>
      {explanation && (
        <p class={`notice ${failed ? 'bad' : 'info'}`}>
          <strong>Why{place(line)}</strong> {explanation}
        </p>
      )}
      {findings.map(({ code, message, line: at, advice }, index) => (
        <p key={index} class={`notice ${advice ? 'info' : 'warn'}`}>
          <strong>
            {advice ? 'Advice' : 'Finding'}: {code}
            {place(at)}
          </strong>{' '}
          {message}
        </p>
      ))}
    </>
  );
}

export const faultMarks = ({ line, explanation = '' }: Outcome): Mark[] =>
  line ? [{ line, tone: 'bad', message: explanation }] : [];

export const findingMarks = ({ findings }: Outcome): Mark[] =>
  findings.flatMap(({ line, message }) => (line ? [{ line, tone: 'warn', message }] : []));
