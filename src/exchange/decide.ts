import { SoapFault } from '../soap/fault.js';
import { XmlError } from '../xml/element.js';
import type { Exchange } from './exchange.js';
import { forcedObjection } from './forced.js';
import { RefusalError } from './refusal.js';
import type { Refusal } from './refusal.js';
import type { Decision, Service } from './service.js';

const CANNOT_PROCESS = { reasonCode: 'A94', text: 'The document cannot be processed.' };

export const refusalOfFault = (fault: SoapFault): Refusal => ({
  outcome: fault.name,
  explanation: fault.message,
  where: fault.parts.offset,
  error: fault,
});

/** The refusal that a service meant by throwing. Any other error is the mock's own failure. */
export function refusalOf(
  error: unknown,
  { outcomes }: Pick<Service<never>, 'outcomes'>,
): Refusal | undefined {
  if (error instanceof RefusalError) return error.refusal;
  if (error instanceof SoapFault) return refusalOfFault(error);
  if (!(error instanceof XmlError)) return undefined;
  return { outcome: outcomes.invalidXml, explanation: error.explanation, where: error.where, error };
}

/** The service's own decision, or what `--strict` or a forced negative acknowledgement puts in its place. */
export function decide<Request, Details>(
  service: Service<never, Request, Details>,
  request: Request,
  exchange: Exchange,
): Decision<Details> {
  let decision: Decision<Details>;
  try {
    decision = service.judge(request, exchange);
  } catch (error) {
    const refusal = refusalOf(error, service);
    if (!refusal) throw error;
    return { refusal };
  }

  const finding = exchange.sandbox.template.strict && exchange.findings.find(({ advice }) => !advice);
  if (finding && (decision.yieldsToFindings ?? !(decision.refusal ?? decision.rejection))) {
    const { strict: outcome } = service.outcomes;
    const explanation = `${finding.message} This is a finding, which --strict refuses.`;
    const { where } = finding;
    if (outcome) return { refusal: { outcome, explanation, where, imposedBy: 'strict' } };
    decision = service.reject?.(request, { ...CANNOT_PROCESS, advice: explanation, where }) ?? decision;
  }

  const objection = decision.acknowledgement && forcedObjection(exchange);
  return (objection && service.reject?.(request, objection)) ?? decision;
}
