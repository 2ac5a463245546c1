import { InputError } from '../input/input-error.js';
import { listOf, quote } from '../text/suggest.js';
import type { InfsFlow } from '../services/infs/flow.js';
import { INFS_PATH } from '../services/infs/names.js';
import { readQuery } from '../services/infs/query.js';
import { informationService } from '../services/infs/service.js';
import { readStatusRequest } from '../services/infs/status-request.js';
import { writeRequest } from '../services/infs/write-request.js';
import type { Components } from '../services/infs/write-request.js';
import { OK } from '../journal/entry.js';
import type { Role } from '../codes/codes.js';
import type { Market } from '../market/market.js';
import { hasRole } from '../market/responsibility.js';
import type { ExampleSender } from '../exchange/example-senders.js';
import { Exchange } from '../exchange/exchange.js';
import type { Reply } from '../exchange/service.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { bypassesService } from '../scenario/rules.js';
import { readEnvelope } from '../soap/envelope.js';
import { redactPasswords } from '../text/redact.js';
import { contentTypeOf } from '../soap/write.js';
import { TimeSlice } from '../time/time-slice.js';
import { parseXml } from '../xml/parse.js';
import { outcomeOf, userNamed } from './by-hand.js';
import { tabulate } from './tabulate.js';
import type { AnswerView, SeriesView } from './views.js';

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

async function joined(body: Reply['body']): Promise<string> {
  const timeSlice = new TimeSlice();
  let text = '';
  for (const piece of typeof body === 'string' ? [body] : body) {
    text += piece.toString();
    if (timeSlice.isOver) await timeSlice.yield();
  }
  return text;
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

  const exchange = new Exchange(sandbox, 'infs', 'manual');
  exchange.keepRequest(request.body, request.contentType);
  const answer = await informationService.handle(exchange, request);
  const respond = exchange.tryTransportRules();
  const reply = bypassesService(respond) || (respond.cutOff ?? false) !== false ? undefined : answer;
  Object.assign(exchange.result, { url, status: reply?.status });
  exchange.applyTransportOutcome();
  const entry = exchange.record(reply?.contentType);

  let series: SeriesView[] = [];
  if (entry.outcome === OK && 'offers' in flow) {
    const read = readStatusRequest(readEnvelope(parseXml(envelope)).operation);
    series = await tabulate(
      sandbox.books,
      flow,
      readQuery(read, flow, sender, new Exchange(sandbox, 'infs')),
    );
  }
  const response = await joined(reply?.body ?? '');
  const bytes = Buffer.from(response);
  sandbox.journal.keepBody(entry, 'response', bytes, bytes.length);
  return { ...outcomeOf(entry), request: redactPasswords(envelope), response, series };
}
