import { find } from '../../../documents/edifact/interchange.js';
import type { EdifactMessage } from '../../../documents/edifact/interchange.js';
import { valueOf } from '../../../documents/edifact/syntax.js';
import { GATES } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import type { EDIFACT_FLOWS } from '../index.js';

export interface UtiltsFlow {
  code: (typeof EDIFACT_FLOWS)[number];
  /** In BGM. */
  documentName: string;
  /** In each transaction's STS+7, where the document name alone does not tell the flow. */
  reason?: string;
  /** Of QTY: planned or reached. */
  qualifier: string;
  /** Loadshares are for a BRP and a month. The load profile is for a whole MGA, by quarter or hour. */
  isLoadshare: boolean;
  gate: Gate;
}

export const UTILTS_FLOWS: readonly UtiltsFlow[] = [
  {
    code: 'PLSI',
    documentName: 'S03',
    qualifier: '135',
    isLoadshare: true,
    gate: GATES.preliminaryLoadshares,
  },
  {
    code: 'LPRI',
    documentName: 'E31',
    reason: 'E44',
    qualifier: '136',
    isLoadshare: false,
    gate: GATES.loadProfile,
  },
  {
    code: 'FLSI',
    documentName: 'E31',
    reason: 'E43',
    qualifier: '136',
    isLoadshare: true,
    gate: GATES.finalLoadshares,
  },
];

export const documentNameOf = (message: EdifactMessage): string => valueOf(find(message, 'BGM'), 0);
/** As it is stored, also when it is too long to be accepted. */
export const documentIdOf = (message: EdifactMessage): string =>
  valueOf(find(message, 'BGM'), 1).slice(0, 200);
export const typeOf = ({ segments: [header] }: EdifactMessage): string => valueOf(header, 1);

/** The first transaction decides. The others must agree with it. */
export function flowOf(message: EdifactMessage): UtiltsFlow | undefined {
  const first = message.transactions.at(0);
  const given = valueOf(first && find(first, 'STS', '7'), 2);
  const flows = typeOf(message) === 'UTILTS' ? UTILTS_FLOWS : [];
  return flows.find(
    ({ documentName, reason = given }) => documentName === documentNameOf(message) && reason === given,
  );
}

/** A party's system answers eSett's answers by itself. */
export const isAnswer = (message: EdifactMessage): boolean =>
  ['CONTRL', 'APERAK'].includes(typeOf(message)) || documentNameOf(message) === 'ERR';
