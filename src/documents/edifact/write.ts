import { SERVICE_STRING, writeSegment } from './syntax.js';
import type { SegmentToWrite } from './syntax.js';

export const ESETT_EDIEL_ID = '71100';
export const EDIEL_VERSION = 'E5SE1B';
export const UTILTS = ['UTILTS', 'D', '02B', 'UN', EDIEL_VERSION];
export const APERAK = ['APERAK', 'D', '04A', 'UN', EDIEL_VERSION];
export const CONTRL = ['CONTRL', '2', '2', 'UN', 'EDIEL2'];

/** Ediel keeps Swedish normal time, UTC+1, all year. */
export const EDIEL_OFFSET_MS = 3_600_000;

/** `CCYYMMDDHHMM`, in Ediel's time. */
export const edielTime = (ms: number): string =>
  new Date(ms + EDIEL_OFFSET_MS).toISOString().slice(0, 16).replace(/\D/g, '');

/** An Ediel id, or a Swedish area code, with its code list. */
export const swedish = (code: string): string[] => [code, 'SVK', '260'];

/** When the message was made, and the offset of all its times. */
export const timeSegments = (now: number): SegmentToWrite[] => [
  ['DTM', ['137', edielTime(now), '203']],
  ['DTM', ['735', '+0100', '406']],
];

export interface InterchangeEnvelope {
  sender: string[];
  recipient: string[];
  now: number;
  reference: string;
  application: string;
  /** Asks for a CONTRL. */
  acknowledge?: boolean;
}

/** An interchange of one message. `body` is what stands between UNH and UNT. */
export function writeInterchange(
  envelope: InterchangeEnvelope,
  type: string[],
  body: SegmentToWrite[],
  lineEnd = '',
): string {
  const { sender, recipient, now, reference, application, acknowledge } = envelope;
  const time = edielTime(now);
  const prepared = [time.slice(2, 8), time.slice(8)];
  const segments: SegmentToWrite[] = [
    [
      'UNB',
      ['UNOC', '3'],
      sender,
      recipient,
      prepared,
      reference,
      '',
      application,
      '',
      acknowledge ? '1' : '',
    ],
    ['UNH', '1', type],
    ...body,
    ['UNT', String(body.length + 2), '1'],
    ['UNZ', '1', reference],
  ];
  return [SERVICE_STRING, ...segments.map(writeSegment), ''].join(lineEnd);
}
