import { InputError } from '../input/input-error.js';
import { listOf, quote } from '../text/suggest.js';
import type { InfsFlow } from '../services/infs/flow.js';
import { INFS_PATH } from '../services/infs/index.js';
import { informationService } from '../services/infs/service.js';
import { writeRequest } from '../services/infs/write-request.js';
import type { Components } from '../services/infs/write-request.js';
import { OK } from '../journal/entry.js';
import type { Role } from '../codes/codes.js';
import type { Market } from '../market/market.js';
import { hasRole } from '../market/responsibility.js';
import type { ExampleSender } from '../exchange/example-senders.js';
import { httpInput, runExchange } from '../exchange/run.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { redactPasswords } from '../text/redact.js';
import { contentTypeOf } from '../soap/write.js';
import { keepResponse, outcomeOf, userNamed } from './by-hand.js';
import { tabulate } from './tabulate.js';
import type { AnswerView } from './views.js';

export interface Question {
  user: string;
  party?: string;
  role?: Role;
  attributes?: Partial<Record<string, string | string[]>>;
}

/** A user without the flow's role still gets to ask, and so to see the refusal. */
function senderOf(market: Market, flow: InfsFlow, question: Question): ExampleSender {
  const { id: username, password, parties } = userNamed(market, question.user);
  const roles: readonly Role[] = question.role ? [question.role] : flow.roles;
  const party = question.party
    ? parties.find(({ id }) => id === question.party)
    : (parties.find((it) => roles.some((role) => hasRole(it, role))) ?? parties.at(0));
  if (!party) {
    const own = listOf(parties.map(({ id }) => id)) || 'no party';
    throw new InputError({ field: 'party', message: `the user ${quote(username)} acts for ${own}` });
  }
  const role = question.role ?? roles.find((it) => hasRole(party, it)) ?? party.roles.at(0)?.value;
  return { party, role: role ?? roles[0], credentials: { username, password } };
}

function componentsOf(market: Market, flow: InfsFlow, { attributes }: Question): Components {
  return Object.entries({ DataFlow: flow.code, ...attributes }).flatMap(([name, values]) => {
    const sections = flow.attributes.find((it) => it.name === name)?.sections ?? [];
    const entities = sections.flatMap((section) => market.all(section));
    return [values].flat().map((value): Components[number] => {
      const entity = entities.find(({ id }) => id === value) ?? entities.find(({ code }) => code === value);
      return [name, entity ?? value];
    });
  });
}

/** Takes a GetData through the Information Service, as if the user's client had sent it. */
export async function getData(
  sandbox: Sandbox,
  flow: InfsFlow,
  question: Question,
  baseUrl: string,
): Promise<AnswerView> {
  const url = baseUrl + INFS_PATH;
  const sender = senderOf(sandbox.market, flow, question);
  const { envelope } = writeRequest(sender, componentsOf(sandbox.market, flow, question), {
    id: `manual-${sandbox.journal.nextId}`,
    now: sandbox.clock.now(),
    address: url,
  });
  const request = { body: Buffer.from(envelope), contentType: contentTypeOf('1.2'), headers: {} };

  const run = await runExchange(informationService, sandbox, httpInput(request), { channel: 'manual', url });
  const { entry, details: plan } = run;
  const series =
    entry.outcome === OK && plan && 'offers' in flow ? await tabulate(plan.books, flow, plan.query) : [];
  const response = await keepResponse(sandbox, run);
  return { ...outcomeOf(entry), request: redactPasswords(envelope), response, series };
}
