import type { Warning } from '../../input/warning.js';
import { GO_LIVE } from '../../market/milestones.js';
import type { ActiveScenario } from '../../scenario/active-scenario.js';
import type { Scenarios } from '../../scenario/scenario.js';
import { dateOf, dayOf } from '../../time/cet.js';
import { parseInstant } from '../../time/iso.js';
import { startOf } from '../../time/span.js';
import { listWarnings } from '../doubt.js';
import type { Doubt } from '../doubt.js';
import { doubtsOfData } from './data.js';
import { doubtsOfExpectations } from './expectations.js';
import { doubtsOfRules } from './rules.js';
import type { Surroundings } from './when.js';

function* doubtsOfClock(scenarios: Scenarios): Iterable<Doubt> {
  for (const source of scenarios) {
    if ((parseInstant(String(source.data.clock?.now)) ?? Infinity) >= startOf(GO_LIVE)) continue;
    const message = `is before ${dateOf(dayOf(GO_LIVE))}, when eSett began to settle, so there is no data yet. Use a later time.`;
    yield { code: 'wrong-value', source, path: ['clock', 'now'], message };
  }
}

export function warningsOfScenario({ scenarios, settings }: ActiveScenario, around: Surroundings): Warning[] {
  return listWarnings('scenario', function* () {
    yield* doubtsOfClock(scenarios);
    yield* doubtsOfRules(scenarios, around);
    yield* doubtsOfExpectations(scenarios, around);
    yield* doubtsOfData(scenarios, settings);
  });
}
