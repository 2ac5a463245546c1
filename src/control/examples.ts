import { codeNamed, codesLike, withNames } from '../codes/naming.js';
import { InputError } from '../input/input-error.js';
import { quote } from '../text/suggest.js';
import { loadService } from '../services/load.js';
import { SERVICES } from '../services/registry.js';
import type { Example } from '../exchange/service.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { whyNoExample } from '../scenario/misplaced-flow.js';
import { FLOW_CODES } from '../scenario/vocabulary.js';

export class UnknownFlow extends InputError {}

/** A request or an upload that is valid now. `url` is the sandbox's. */
export async function exampleOf(
  sandbox: Sandbox,
  name: string,
  url: string,
  user?: string,
): Promise<Example> {
  for (const { name: service, flows, formerFlows } of SERVICES) {
    const wanted = formerFlows && Object.hasOwn(formerFlows, name) ? formerFlows[name] : name;
    const flow = codeNamed('dataFlow', wanted, flows);
    if (flow) return (await loadService(service)).example(sandbox, { flow, url, user });
  }
  const guesses = codesLike('dataFlow', name, FLOW_CODES);
  const advice = guesses.length > 0 ? `Did you mean ${withNames('dataFlow', guesses)}? ` : '';
  throw new UnknownFlow(
    whyNoExample(name) ?? `There is no flow ${quote(name)}. ${advice}"esett-mock example" lists the flows.`,
  );
}
