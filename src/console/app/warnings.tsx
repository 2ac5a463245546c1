import type { JSX } from 'preact';
import { useApi } from './api.js';
import type { Warning } from './types.js';
import { Card } from './ui/basics.js';

export const useWarnings = (): Warning[] =>
  useApi<{ warnings: Warning[] }>('/warnings', { live: true }).data?.warnings ?? [];

function placeOf({ subject, file, line, field }: Warning): string {
  const where = file
    ? [file, line].filter(Boolean).join(':')
    : `The ${subject}${line ? `, line ${line}` : ''}`;
  return [where, field].filter(Boolean).join(' · ');
}

/** What loaded but hardly means what its author wanted. With `subject`, only that of the scenario or the market. */
export function Warnings({ subject }: { subject?: Warning['subject'] }): JSX.Element | null {
  const warnings = useWarnings().filter((it) => !subject || it.subject === subject);
  if (warnings.length === 0) return null;
  return (
    <Card title="Warnings">
      <ul class="warnings" tabIndex={0} aria-label="List of warnings">
        {warnings.map((warning, index) => (
          <li key={index} class="notice warn">
            <strong>{placeOf(warning)}</strong> {warning.message}
          </li>
        ))}
      </ul>
    </Card>
  );
}
