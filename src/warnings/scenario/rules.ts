import type { Source } from '../../input/source.js';
import { canGive, listFrom } from '../../scenario/match.js';
import { bypassesService, fails } from '../../scenario/rules.js';
import type { Rule, Scenarios } from '../../scenario/scenario.js';
import { serviceNamed } from '../../services/registry.js';
import { listOf } from '../../text/suggest.js';
import type { Doubt } from '../doubt.js';
import { isUnlimited, rulesThatHide } from './hidden-rules.js';
import { narrow } from './never-matches.js';
import type { Flaw } from './never-matches.js';
import { REQUEST_KINDS } from './request-kinds.js';
import type { RequestKind } from './request-kinds.js';
import { refusedSender } from './senders.js';
import { closedChannel, unknownNames } from './when.js';
import type { Surroundings } from './when.js';

interface PlacedRule {
  rule: Rule;
  source: Source;
  index: number;
}

/** Keys of `respond` that do nothing beside the others. */
function* idleKeys(
  { respond }: Rule,
  kinds: readonly RequestKind[],
): Iterable<[key: string, message: string]> {
  const { processed, acknowledgement, connection, message, fault, resultCode, http } = respond;
  if (processed && !fails(respond))
    yield [
      'processed',
      'does nothing without a failure. Add fault, resultCode, http, connection or cutOff, or leave it out.',
    ];
  else if (processed && kinds.length > 0 && kinds.every(({ service }) => service === 'infs'))
    yield ['processed', 'is for uploads, and infs takes none. Leave it out.'];
  if (acknowledgement && fails(respond) && !processed)
    yield [
      'acknowledgement',
      'is never sent, since the forced failure drops the upload. Add processed: true, or use two rules.',
    ];
  if (message && (fault ?? resultCode ?? http ?? acknowledgement) === undefined)
    yield [
      'message',
      'is never sent, since nothing here carries a text. Add fault, http or acknowledgement: negative.',
    ];
  for (const key of ['slowBody', 'cutOff'] as const)
    if (connection && respond[key])
      yield [key, 'does nothing, since connection sends no body. Keep one of the two.'];
}

function* flawsOf(rule: Rule, kinds: readonly RequestKind[], around: Surroundings): Iterable<Flaw> {
  const { when = {}, respond } = rule;
  const unable = REQUEST_KINDS.filter(
    ({ service, dataFlow }) => listFrom(when.dataFlow).includes(dataFlow) && !canGive(service, respond),
  );
  for (const { service, dataFlow } of unable) {
    const message = `never fires for ${dataFlow}, since the ${serviceNamed(service).title} has no such response. Give ${dataFlow} a rule of its own.`;
    yield { code: 'never-matches', key: ['dataFlow'], message };
  }
  if (kinds.length > 0) yield* closedChannel(when, around);
  // A saved response answers in the service's place, whatever the market holds.
  if (respond.document) return;
  yield* unknownNames(when, kinds, around);
  const refused = refusedSender(when, kinds, around.market);
  if (refused) yield refused;
}

function describeHiding({ rule, source }: PlacedRule, hiders: PlacedRule[]): string {
  const names = hiders.map(({ source: own, index }) => {
    const { file, line } = own.problem(['rules', index], '');
    const place = own === source ? line && `line ${line}` : (file ?? 'an earlier scenario');
    return `rules[${index}]${place ? ` (${place})` : ''}`;
  });
  const isLeftFailedLogins =
    bypassesService(rule.respond) && !hiders.every((it) => bypassesService(it.rule.respond));
  const effect = isLeftFailedLogins ? 'never fires for a request that logs in' : 'never fires';
  const [verb, them] = hiders.length > 1 ? ['take', 'them'] : ['takes', 'that one'];
  return `${effect}, since ${listOf(names, 'and')} ${verb} every such request first, and only one rule fires. Move this rule above ${them}, or limit ${them} with times or when.`;
}

export function* doubtsOfRules(scenarios: Scenarios, around: Surroundings): Iterable<Doubt> {
  const unlimited: PlacedRule[] = [];
  for (const source of scenarios) {
    for (const [index, rule] of (source.data.rules ?? []).entries()) {
      const doubt = (code: string, path: string[], message: string): Doubt => ({
        code,
        source,
        path: ['rules', index, ...path],
        message,
      });
      const { kinds, flaws } = narrow(
        rule.when ?? {},
        REQUEST_KINDS.filter(({ service }) => canGive(service, rule.respond)),
      );
      for (const { code, key, message } of [...flaws, ...flawsOf(rule, kinds, around)])
        yield doubt(code, ['when', ...key], message);
      if (rule.times === 0)
        yield doubt(
          'never-matches',
          ['times'],
          'is 0, so the rule never fires. Leave times out for a rule without a limit.',
        );
      if (rule.probability === 0)
        yield doubt(
          'never-matches',
          ['probability'],
          'is 0, so the rule never fires. Use a share such as 0.1, or leave it out.',
        );
      for (const [key, message] of idleKeys(rule, kinds)) yield doubt('no-effect', ['respond', key], message);

      const placed = { rule, source, index };
      const hiders = rulesThatHide(rule, kinds, unlimited, around.market);
      if (hiders.length > 0) yield doubt('hidden-rule', [], describeHiding(placed, hiders));
      else if (isUnlimited(rule)) unlimited.push(placed);
    }
  }
}
