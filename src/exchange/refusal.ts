import type { Where } from '../xml/place.js';

/** Why a request does not get what it asked for. Each service puts it on the wire in its own way. */
export interface Refusal {
  /** A fault's name, a result code, or a status such as `HTTP 413`. */
  outcome: string;
  /** What goes beside the wire: the cause, and what to change. */
  explanation: string;
  /** What goes on the wire, if more than the outcome's usual text. */
  wireText?: string;
  /** In the text that the exchange is reading. */
  where?: Where;
  /** Set where the service's own checks did not refuse it. */
  imposedBy?: 'rule' | 'strict' | 'failure';
  /** The error that it was made from, which may know more of its shape on the wire. */
  error?: Error;
  /** For an outcome that is an HTTP status. */
  headers?: Record<string, string>;
  /** The body that goes with such a status, if it has one. */
  content?: { type: string; text: string };
}

export class RefusalError extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.explanation);
  }
}

export function refuse(refusal: Refusal): never {
  throw new RefusalError(refusal);
}

/** Refuses below the level of SOAP, where the answer has no body. */
export function refuseWithStatus(status: number, explanation: string, headers?: Refusal['headers']): never {
  refuse({ outcome: `HTTP ${status}`, explanation, headers });
}

export const statusOf = ({ outcome }: Pick<Refusal, 'outcome'>): number | undefined =>
  outcome.startsWith('HTTP ') ? Number(outcome.slice('HTTP '.length)) : undefined;
