import { InputError } from '../input/input-error.js';
import { nearest, quote } from '../text/suggest.js';
import { infsExample } from '../services/infs/example.js';
import { flowNamed } from '../services/infs/flows/index.js';
import { inboundExample } from '../services/msgs/example.js';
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
  const codes = Object.values(FLOW_CODES).flat();
  const wanted = name === 'PROD_MGA_PUT' ? 'GENERIC' : name;
  const code = codes.find((it) => it.toLowerCase() === wanted.toLowerCase());
  if (!code) {
    const guess = nearest(name, codes);
    throw new UnknownFlow(
      `There is no flow ${quote(name)}. ${guess ? `Did you mean ${guess}? ` : ''}The flows are ${codes.join(', ')}.`,
    );
  }
  if (FLOW_CODES.transparency.includes(code))
    return (await import('../services/transparency/example.js')).transparencyExample(sandbox, code, user);
  if (FLOW_CODES.elhub.includes(code))
    return (await import('../services/elhub/example.js')).elhubExample(sandbox, code, user);
  const infs = flowNamed(code);
  return infs ? infsExample(sandbox, infs, url, user) : inboundExample(sandbox, code, user);
}
