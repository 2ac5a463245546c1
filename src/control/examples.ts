import { codeNamed } from '../codes/naming.js';
import { InputError } from '../input/input-error.js';
import { nearest, quote } from '../text/suggest.js';
import { loadService } from '../services/load.js';
import { SERVICES } from '../services/registry.js';
import type { Example } from '../exchange/service.js';
import type { Sandbox } from '../sandbox/sandbox.js';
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
  const guess = nearest(name, FLOW_CODES);
  throw new UnknownFlow(
    `There is no flow ${quote(name)}. ${guess ? `Did you mean ${guess}? ` : ''}The flows are ${FLOW_CODES.join(', ')}.`,
  );
}
