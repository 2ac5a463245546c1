import type { JournalEntry } from '../journal/entry.js';
import type { ServiceName } from '../services/registry.js';
import { describeFailure } from '../journal/mock-failure.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { bypassesService, fails } from '../scenario/rules.js';
import { savedResponseOf } from '../scenario/saved-response.js';
import type { Respond } from '../scenario/scenario.js';
import { decide, refusalOf } from './decide.js';
import { Exchange } from './exchange.js';
import type { RequestSource } from './exchange.js';
import { fireRule, forceTransportOutcome, forcedAnswer, forcedReply } from './forced.js';
import { checkOwnReply } from './own-mismatch.js';
import { statusOf } from './refusal.js';
import type { Refusal } from './refusal.js';
import { replay, suits } from './replay.js';
import type { Conclusion, HttpRequest, Reply, Service } from './service.js';

const OVERTAKEN =
  'The sandbox was reset or deleted while this request was under way, so nothing of it was kept.';

export interface RunOptions extends RequestSource {
  /** Judges the request as the server would, but with no rules, and stores and records nothing. */
  dryRun?: boolean;
}

export interface Run<Details = unknown> {
  entry: JournalEntry;
  /** What a rule asks of the transport. */
  respond: Respond;
  /** Absent where a rule drops the connection, and on a channel that answers in its own protocol. */
  reply?: Reply;
  details?: Details;
}

/** Gives the service its input. A channel that cannot, throws a RefusalError. */
export type InputOf<Input> = (exchange: Exchange) => Input | Promise<Input>;

export const httpInput =
  (request: HttpRequest): InputOf<HttpRequest> =>
  (exchange) => {
    exchange.keepRequest(request.body, request.contentType);
    return request;
  };

/** Judges and commits a request that has been read, as far as the rule that fired allows. Nothing here waits. */
function takeRequest<Request, Details, Receipt>(
  service: Service<never, Request, Details, Receipt>,
  request: Request,
  exchange: Exchange,
  dryRun: boolean,
): Conclusion<Request, Details, Receipt> {
  const { success } = service.outcomes;
  const { respond, result } = exchange;
  const forced = exchange.rule && forcedAnswer(exchange);
  const takesEffect = !fails(respond) || respond.processed === true;
  if (!takesEffect && bypassesService(respond)) return { request };

  const isForcedInstead = forced !== undefined && !takesEffect;
  const decision = isForcedInstead ? { refusal: forced } : decide(service, request, exchange);
  const isCommitted = !dryRun && (takesEffect || isForcedInstead);
  const receipt = isCommitted ? service.commit?.(request, decision, exchange) : undefined;

  const { refusal, rejection, acknowledgement, details } = decision;
  exchange.conclude(refusal ?? { outcome: success, ...rejection });
  if (takesEffect) result.acknowledgement = acknowledgement;
  if (!forced || (forced.outcome === success && !refusal)) return { request, refusal, details, receipt };
  exchange.conclude(forced);
  return { request, refusal: forced.outcome === success ? undefined : forced, details, receipt };
}

/** Concludes an exchange whose work threw. */
function refusalFor(error: unknown, service: Service<never>, exchange: Exchange): Refusal {
  let refusal = refusalOf(error, service);
  if (!refusal) {
    // Once the sandbox has moved on, an error says only that the work was overtaken.
    const failure = exchange.signal.aborted ? undefined : describeFailure(error);
    const explanation = failure?.explanation ?? OVERTAKEN;
    exchange.result.mockFailure = failure?.mockFailure;
    refusal = { outcome: service.outcomes.failure, explanation, imposedBy: 'failure' };
  }
  exchange.conclude(refusal);
  return refusal;
}

async function replyTo<Request, Details, Receipt>(
  service: Service<never, Request, Details, Receipt>,
  conclusion: Conclusion<Request, Details, Receipt>,
  exchange: Exchange,
): Promise<Reply | undefined> {
  if (!service.reply) return undefined;
  if (bypassesService(exchange.respond)) return forcedReply(exchange.respond);
  const { refusal, replayed } = conclusion;
  if (replayed) return replayed;
  const status = refusal && statusOf(refusal);
  if (status)
    return {
      status,
      headers: refusal.headers,
      contentType: refusal.content?.type,
      body: refusal.content?.text ?? '',
    };
  try {
    const reply = await service.reply(conclusion, exchange);
    const schemas = exchange.sandbox.template.official?.answerSchemas;
    return schemas ? await checkOwnReply(reply, exchange, schemas) : reply;
  } catch (error) {
    const instead = refusalFor(error, service, exchange);
    if (refusal?.imposedBy === 'failure') return { status: 500, body: '' };
    return replyTo(service, { request: conclusion.request, refusal: instead }, exchange);
  }
}

/**
 * The one way through the server, for every service and channel. It owns the scenario's rules, `--strict`, the
 * outcome, the journal and the mock's own failures, and never throws. The entry is in the journal before the
 * client can have its answer, so a test never reads too early.
 */
export async function runExchange<Input, Request, Details, Receipt>(
  service: Service<Input, Request, Details, Receipt>,
  sandbox: Sandbox,
  inputOf: InputOf<Input>,
  { dryRun = false, ...source }: RunOptions,
): Promise<Run<Details>> {
  const exchange = new Exchange(sandbox, service.name, source);
  const { signal } = exchange;
  let conclusion: Conclusion<Request, Details, Receipt>;
  let isRead = false;
  try {
    const input = await inputOf(exchange);
    signal.throwIfAborted();
    const request = await service.read(input, exchange);
    signal.throwIfAborted();
    isRead = true;
    if (!dryRun) fireRule(exchange, (respond) => suits(respond, service, request));
    const saved = savedResponseOf(exchange.respond);
    const isJudged = !saved || exchange.respond.processed === true;
    conclusion = isJudged ? takeRequest(service, request, exchange, dryRun) : { request };
    if (saved) conclusion.replayed = replay(service, saved, conclusion, exchange);
  } catch (error) {
    conclusion = { refusal: refusalFor(error, service, exchange) };
    // Rules that answer for the transport also hit a request that could not be read or authenticated.
    if (!isRead && !dryRun && !signal.aborted) fireRule(exchange, bypassesService);
  }

  const reply = dryRun ? undefined : await replyTo(service, conclusion, exchange);
  try {
    if (!dryRun && !signal.aborted) await service.finish?.(exchange);
  } catch (error) {
    if (!signal.aborted) sandbox.reportFailure(error, `after a request to ${service.name}`);
  }
  forceTransportOutcome(exchange);
  exchange.result.status = reply?.status;
  const entry = exchange.close(!dryRun, reply?.contentType);
  return { entry, respond: exchange.respond, reply, details: conclusion.details };
}

/** Records why something never became a request, such as a failed login or a transfer that broke off. */
export function recordRefusal(
  service: ServiceName,
  sandbox: Sandbox,
  source: RequestSource,
  refusal: Refusal,
): void {
  const exchange = new Exchange(sandbox, service, source);
  exchange.conclude(refusal);
  exchange.close(true);
}
