import { withNames } from '../codes/naming.js';
import { SERVICE_NAMES, serviceNamed } from '../services/registry.js';
import type { ServiceName } from '../services/registry.js';
import { listOf } from '../text/suggest.js';
import { canGive, listFrom } from './match.js';
import { titleOf, uploadsOf, whatFlowIs } from './misplaced-flow.js';
import type { Respond, WhenAnswered } from './scenario.js';
import type { Complain } from './schema-parts.js';
import { matchableFlowsOf } from './vocabulary.js';

/** The keys of a response that only some services can give. */
const OWN_KEYS = ['fault', 'resultCode', 'acknowledgement', 'document'] as const;

const titlesOf = (services: readonly ServiceName[], conjunction?: string): string =>
  listOf(
    services.map((name) => titleOf(serviceNamed(name))),
    conjunction,
  );

/** Complains unless some service both has a rule's flows and can give its response. */
export function checkService(when: WhenAnswered, respond: Respond, complain: Complain): void {
  const named = when.service ? listFrom(when.service) : SERVICE_NAMES;
  const flows = listFrom(when.dataFlow);
  const services = named.filter(
    (service) =>
      flows.length === 0 || flows.some((flow) => matchableFlowsOf(serviceNamed(service)).includes(flow)),
  );
  if (services.some((service) => canGive(service, respond))) return;

  const able = SERVICE_NAMES.filter((service) => canGive(service, respond));
  const wanted = services.length === 0 ? named : able;
  const uploads = wanted.includes('msgs') ? flows.flatMap(uploadsOf) : [];
  const advice = [
    ...flows.slice(0, 1).map((flow) => `${whatFlowIs(flow)}.`),
    ...(uploads.length > 0 ? [`For the upload, use the dataFlow ${withNames('dataFlow', uploads)}.`] : []),
  ];
  if (services.length === 0) {
    const message = `is not a flow of ${titlesOf(named)}, so the rule could never fire.`;
    return complain(['when', 'dataFlow'], [message, ...advice].join(' '));
  }
  const key = OWN_KEYS.find((it) => !services.some((service) => canGive(service, { [it]: respond[it] })));
  const owners = able.length > 0 ? [`It is for ${titlesOf(able, 'and')}.`] : [];
  complain(
    key ? ['respond', key] : ['respond'],
    [`is not something that ${titlesOf(services)} answers.`, ...owners, ...advice].join(' '),
  );
}
