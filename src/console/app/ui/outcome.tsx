import type { JSX } from 'preact';
import type { OutcomeView, Place } from '../types.js';
import { Badge } from './basics.js';
import type { Mark } from './marks.js';

type Outcome = Pick<
  OutcomeView,
  'outcome' | 'failed' | 'acknowledgement' | 'explanation' | 'place' | 'findings'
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

const whereIs = ({ element, series, position, line }: Place): string =>
  [element, series && `series ${series}`, position !== undefined && `position ${position}`, `line ${line}`]
    .filter(Boolean)
    .join(', ');

/** The explanation and the findings. */
export function Reasons({ of: { explanation, failed, findings } }: { of: Outcome }): JSX.Element {
  return (
    <>
      {explanation && (
        <p class={`notice ${failed ? 'bad' : 'info'}`}>
          <strong>Why</strong> {explanation}
        </p>
      )}
      {findings.map(({ code, message, place, advice }, index) => (
        <p key={index} class={`notice ${advice ? 'info' : 'warn'}`}>
          <strong>
            {advice ? 'Advice' : 'Finding'}: {code}
            {place && ` (${whereIs(place)})`}
          </strong>{' '}
          {message}
        </p>
      ))}
    </>
  );
}

/** The fault, and then the findings. Beside its element, an explanation need not say where that is. */
export const marksOf = ({ place, explanation = '', findings }: Outcome): Mark[] => [
  ...(place
    ? [
        {
          place,
          tone: 'bad' as const,
          message: explanation.replace(/ \(At (?!.* \(At ).* of the \w+\.\)$/, ''),
        },
      ]
    : []),
  ...findings.flatMap(({ place: at, message }) =>
    at ? [{ place: at, tone: 'warn' as const, message }] : [],
  ),
];
