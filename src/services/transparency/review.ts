import type { Objection } from '../../documents/acknowledgement/objection.js';
import type { NotedFinding } from '../../exchange/exchange.js';
import { quote } from '../../text/suggest.js';
import type { Where } from '../../xml/place.js';
import type { XmlError } from '../../xml/element.js';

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
  findings: NotedFinding[];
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

  object(cause: TransparencyCause, text: string, where?: Where, advice?: string): void {
    const { objections } = this.remarks;
    if (objections.length < MAX_OBJECTIONS)
      objections.push({
        reasonCode: TRANSPARENCY_REASONS[cause],
        text,
        advice,
        where,
        seriesId: this.seriesId,
      });
  }

  /** XML that cannot be read, or that does not fit its schema. */
  objectToXml({ message: text, explanation, where }: XmlError): void {
    const reasonCode = TRANSPARENCY_REASONS.cannotProcess;
    this.remarks.objections.push({ reasonCode, text, explanation, where, seriesId: this.seriesId });
  }

  /** Notes what the guide does not clearly forbid. One finding of a kind is enough. */
  doubt(code: string, text: string, offset?: number): void {
    const { findings } = this.remarks;
    if (findings.length >= MAX_FINDINGS || findings.some((it) => it.code === code)) return;
    // A place in the document names its series by itself.
    const series = offset === undefined && this.seriesId ? `Series ${quote(this.seriesId)}: ` : '';
    findings.push({ code, message: series + text, where: offset });
  }
}
