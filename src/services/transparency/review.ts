import type { Objection } from '../../documents/acknowledgement/objection.js';
import { quote } from '../../text/suggest.js';
import type { Finding } from '../../journal/entry.js';

/** From ENTSO-E's code list. Which of them the platform uses for what is assumed. */
export const TRANSPARENCY_REASONS = {
  accepted: 'A01',
  rejected: 'A02',
  interval: 'A04',
  resolution: 'A41',
  position: 'A49',
  version: 'A51',
  seriesMissing: 'A52',
  receiver: 'A53',
  seriesId: 'A55',
  currency: 'A61',
  businessType: 'A62',
  missing: 'A69',
  dependency: 'A77',
  sender: 'A78',
  process: 'A79',
  domain: 'A80',
  cannotProcess: 'A94',
  other: '999',
} as const;

export type TransparencyCause = keyof typeof TRANSPARENCY_REASONS;

export const MAX_OBJECTIONS = 500;
const MAX_FINDINGS = 20;

/** What the checks have found. It is plain data, so a worker can hand it over. */
export interface Remarks {
  objections: Objection[];
  findings: Finding[];
}

/** Takes down what is wrong with a document, or with one series of it. */
export class Review {
  constructor(
    readonly remarks: Remarks,
    private readonly seriesId?: string,
  ) {}

  of(seriesId: string): Review {
    return new Review(this.remarks, seriesId);
  }

  object(cause: TransparencyCause, text: string, line?: number, advice?: string): void {
    const { objections } = this.remarks;
    if (objections.length < MAX_OBJECTIONS)
      objections.push({
        reasonCode: TRANSPARENCY_REASONS[cause],
        text,
        advice,
        line,
        seriesId: this.seriesId,
      });
  }

  /** Notes what the guide does not clearly forbid. One finding of a kind is enough. */
  doubt(code: string, text: string, line?: number): void {
    const { findings } = this.remarks;
    if (findings.length < MAX_FINDINGS && !findings.some((it) => it.code === code))
      findings.push({ code, message: describe({ text, seriesId: this.seriesId }), line });
  }
}

/** The series, the text and the advice, in one line. */
export function describe({ seriesId, text, advice }: Omit<Objection, 'reasonCode'>): string {
  return [seriesId && `Series ${quote(seriesId)}:`, text, advice].filter(Boolean).join(' ');
}
