import { forcedStatus } from '../../exchange/forced.js';
import { OK } from '../../journal/entry.js';
import type { Path } from '../../input/source.js';
import type { Channel } from '../../market/channels.js';
import type { Party } from '../../market/entities.js';
import { PACKAGE_CODES, flowsOfPackage } from '../../market/packages.js';
import type { PackageCode } from '../../market/packages.js';
import { boundsOf } from '../../scenario/bounds.js';
import { wantsPackage } from '../../scenario/delivered.js';
import { describeWhen, listFrom } from '../../scenario/match.js';
import { savedResponseOf } from '../../scenario/saved-response.js';
import type { Delivered, Expectation, Scenarios, WhenAnswered } from '../../scenario/scenario.js';
import { outgoingChannel } from '../../services/msgs/outbound/send.js';
import { listOf } from '../../text/suggest.js';
import { parseDuration } from '../../time/duration.js';
import type { Doubt } from '../doubt.js';
import { adviceOnOutcome, narrow } from './never-matches.js';
import type { Flaw } from './never-matches.js';
import { REQUEST_KINDS, canEndIn } from './request-kinds.js';
import { refusedSender } from './senders.js';
import { closedChannel, unknownNames } from './when.js';
import type { Surroundings } from './when.js';

const COUNTING_KEYS = ['description', 'when', 'count', 'atLeast', 'atMost', 'never', 'since'];

const isSuccess = (outcome: string): boolean => outcome === OK || outcome === 'MESSAGE_RECEIVED';

/** Whether it says no more than how many requests must match. */
const onlyCounts = (expectation: Expectation): boolean =>
  Object.keys(expectation).every((key) => COUNTING_KEYS.includes(key));

function flawsOfWhen(when: WhenAnswered, expectation: Expectation, around: Surroundings): Flaw[] {
  const { kinds, flaws } = narrow(when, REQUEST_KINDS);
  const isForbidden = !expectation.order && boundsOf(expectation)[1] === 0;
  if (!isForbidden && kinds.length > 0) flaws.push(...closedChannel(when, around));
  // A test of how a client takes a refusal is about invalid requests, and so is one that forbids them.
  const outcomes = [...listFrom(when.outcome), ...listFrom(expectation.outcome)];
  if (outcomes.some((it) => !isSuccess(it))) return flaws;
  // Only a user who can log in gets an acknowledgement, though.
  if (when.acknowledgement === 'rejected')
    return [...flaws, ...unknownNames({ user: when.user }, kinds, around)];
  const refused = isForbidden ? undefined : refusedSender(when, kinds, around.market);
  return [...flaws, ...unknownNames(when, kinds, around), ...(refused ? [refused] : [])];
}

function impossibleOutcome({ when = {}, outcome }: Expectation): string | undefined {
  const [wanted, matched] = [listFrom(outcome), listFrom(when.outcome)];
  if (wanted.length === 0) return undefined;
  if (matched.length > 0 && !wanted.some((it) => matched.includes(it)))
    return `can never be met: when.outcome picks only requests that end in ${listOf(matched)}. Keep one of the two.`;
  const { kinds } = narrow(when, REQUEST_KINDS);
  const isPossible =
    kinds.length === 0 || kinds.some(({ service }) => wanted.some((it) => canEndIn(service, it)));
  return isPossible ? undefined : `can never be met: ${adviceOnOutcome(kinds, wanted)}`;
}

function fittingPackages(wanted: Delivered): PackageCode[] {
  const [codes, flows] = [listFrom(wanted.package), listFrom(wanted.dataFlow)];
  return PACKAGE_CODES.filter(
    (code) =>
      (codes.length === 0 || codes.includes(code)) &&
      (flows.length === 0 || flowsOfPackage(code).some((it) => flows.includes(it))),
  );
}

function unsubscribed(wanted: Delivered, parties: Party[]): string | undefined {
  const fitting = fittingPackages(wanted);
  const isSubscribed = parties.some(({ packages }) => packages?.some((it) => fitting.includes(it)));
  if (!wantsPackage(wanted) || isSubscribed) return undefined;
  const who = wanted.party ? `${listOf(listFrom(wanted.party))} does not subscribe` : 'no party subscribes';
  return `${who} to the data package ${listOf(fitting)}. Add it to the party's packages in the market.`;
}

function undeliverable(wanted: Delivered, { market, closedChannels }: Surroundings): string | undefined {
  const { party, channel } = wanted;
  const [names, channels] = [listFrom(party), listFrom(channel)];
  const isNamed = ({ id, code, alternativeCode }: Party): boolean =>
    names.length === 0 || names.some((name) => [id, code, alternativeCode].includes(name));
  const isWanted = (name: Channel | undefined): boolean =>
    name !== undefined && (channels.length === 0 || channels.includes(name));
  const noPackage = unsubscribed(wanted, market.all('parties').filter(isNamed));
  if (noPackage) return noPackage;
  // The answer to a message on a queue goes back the same way, whatever the party's channels.
  if (isWanted('amqp') && !closedChannels.amqp) return undefined;
  const isReached = (it: Party): boolean =>
    isWanted(outgoingChannel(it)) || (isWanted('mail') && Boolean(it.channels?.utilts?.address));
  if (market.all('parties').some((it) => isNamed(it) && isReached(it))) return undefined;
  if (channels.join() === 'amqp') return `this mock has no queues. Start it with ${closedChannels.amqp}.`;
  const route = [names.length > 0 && ` to ${listOf(names)}`, channels.length > 0 && ` by ${listOf(channels)}`]
    .filter(Boolean)
    .join('');
  return `the market has no address for delivering${route}. Give the party channels.${channels.at(0) ?? 'webservice'}.outgoing, as its preferred channel.`;
}

function impossibleBackoff(expectation: Expectation): string | undefined {
  const { backoff, when } = expectation;
  if (!backoff) return undefined;
  if (boundsOf(expectation)[1] < 2) return 'a pause needs two requests. Allow at least 2.';
  const outcomes = listFrom(when?.outcome);
  if (outcomes.length > 0 && outcomes.every(isSuccess) && when?.acknowledgement !== 'rejected')
    return 'a pause follows a failure, and when.outcome picks only successes. Leave it out.';
  const [least, most] = [backoff.atLeast, backoff.atMost].map((it) =>
    parseDuration(listFrom(it).at(0) ?? ''),
  );
  return least !== undefined && most !== undefined && least > most
    ? 'atLeast is longer than atMost. Swap them.'
    : undefined;
}

/** A client sees a SOAP fault as HTTP 500, but its outcome is the fault's name. */
function* unforcedStatuses(
  { when, order = [], outcome }: Expectation,
  scenarios: Scenarios,
): Iterable<string> {
  const forced = scenarios
    .flatMap(({ data }) => data.rules ?? [])
    .flatMap(({ respond }) => [forcedStatus(respond), savedResponseOf(respond)?.status]);
  const outcomes = [outcome, when?.outcome, ...order.map((step) => step.outcome)].flatMap(listFrom);
  for (const [status, advice] of [
    [200, 'A request that succeeds ends in OK, and an upload in MESSAGE_RECEIVED.'],
    [500, 'A SOAP fault ends in its name, such as TechnicalIssue or BadRequest.'],
  ] as const) {
    if (outcomes.includes(`HTTP ${status}`) && !forced.includes(status))
      yield `names the outcome HTTP ${status}, which only a rule with "http: ${status}" gives. ${advice}`;
  }
}

function* flawsOf(
  expectation: Expectation,
  around: Surroundings,
): Iterable<[code: string, path: Path, message: string]> {
  const { when = {}, order = [{}] } = expectation;
  const said = new Set<string>();
  for (const [index, step] of order.entries()) {
    for (const { code, key, message } of flawsOfWhen({ ...when, ...step }, expectation, around)) {
      const path = key[0] in step ? ['order', index, ...key] : ['when', ...key];
      // What the steps share is said once.
      if (said.size < said.add(`${path.join()} ${message}`).size) yield [code, path, message];
    }
  }
  const impossible = impossibleOutcome(expectation);
  if (impossible) yield ['never-matches', ['outcome'], impossible];
  const [least] = boundsOf(expectation);
  const noPause = impossibleBackoff(expectation);
  if (noPause) yield ['never-matches', ['backoff'], `can never be met, since ${noPause}`];
  const { delivered } = expectation;
  if (delivered && wantsPackage(delivered) && fittingPackages(delivered).length === 0) {
    const why = `no such data package has the flow ${listOf(listFrom(delivered.dataFlow))}.`;
    yield ['never-matches', ['delivered'], `can never ${least > 0 ? 'be met' : 'match'}: ${why}`];
  } else if (delivered && least > 0) {
    const obstacle = undeliverable(delivered, around);
    if (obstacle) yield ['never-matches', ['delivered'], `can never be met: ${obstacle}`];
  }
  if (expectation.atLeast === 0 && expectation.atMost === undefined && onlyCounts(expectation))
    yield ['no-effect', ['atLeast'], 'is 0, so this check cannot fail. Use atLeast: 1, or never: true.'];
}

export function* doubtsOfExpectations(scenarios: Scenarios, around: Surroundings): Iterable<Doubt> {
  const counts = new Map<string, [least: number, most: number]>();
  for (const source of scenarios) {
    for (const [index, expectation] of (source.data.expect ?? []).entries()) {
      for (const [code, path, message] of flawsOf(expectation, around))
        yield { code, source, path: ['expect', index, ...path], message };
      for (const message of unforcedStatuses(expectation, scenarios))
        yield { code: 'never-matches', source, path: ['expect', index], message };
      if (!onlyCounts(expectation)) continue;

      const requests = `${expectation.since ?? 'load'} ${describeWhen(expectation.when)}`;
      const [least, most] = boundsOf(expectation);
      const [leastSoFar, mostSoFar] = counts.get(requests) ?? [0, Infinity];
      const both: [number, number] = [Math.max(least, leastSoFar), Math.min(most, mostSoFar)];
      if (both[0] <= both[1]) counts.set(requests, both);
      else {
        const message =
          'can never be met together with an earlier expectation, which wants another number of the same requests. Keep one of the two, or tell them apart with when.';
        yield { code: 'never-matches', source, path: ['expect', index], message };
      }
    }
  }
}
