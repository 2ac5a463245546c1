import { partOf, sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { Warning } from '../input/warning.js';
import { layer } from '../market/market-file.js';
import type { Market } from '../market/market.js';
import type { ActiveScenario } from '../scenario/active-scenario.js';
import { warningsOfChanges } from './market/index.js';
import type { Markets } from './market/index.js';
import { warningsOfScenario } from './scenario/index.js';

/** What holds for all sandboxes of a server. */
export interface ServerWarnings {
  /** Those of the variables and of the market. */
  warnings: Warning[];
  /** The flag that would open each channel on which the server does not listen. */
  closedChannels: Readonly<Record<string, string>>;
}

/** What a sandbox has in force at one moment. */
export interface InForce extends Markets {
  server: ServerWarnings;
  /** The market that the server started with. */
  base: Market;
  scenario: ActiveScenario;
  now: number;
}

export interface SandboxWarnings {
  /** Those of the server's variables and market, as far as they hold in the sandbox. */
  inherited: Warning[];
  /** Those of its scenario, and of its changes to the market. */
  own: Warning[];
}

/** Places a path in the scenario that wrote it, and otherwise in the market. */
function marketSourceOf({ scenario, current }: InForce): Source {
  const overlays = scenario.scenarios.flatMap((it) =>
    it.data.market ? [partOf(it, ['market'], it.data.market)] : [],
  );
  let layered: Source | undefined;
  return {
    data: current.file,
    problem: (...place) =>
      (layered ??= layer([sourceOf(current.file, 'the market'), ...overlays])).problem(...place),
  };
}

function review(state: InForce): SandboxWarnings {
  const { server, base, scenario, current, now } = state;
  const guests = scenario.scenarios.flatMap(({ data }) => data.guests ?? []);
  const own = warningsOfScenario(scenario, {
    market: current,
    guests,
    closedChannels: server.closedChannels,
  });
  if (current === base) return { inherited: [...server.warnings], own };
  const { added, stillHolds } = warningsOfChanges(state, marketSourceOf(state), base, now);
  return {
    inherited: server.warnings.filter((it) => it.subject !== 'market' || stillHolds(it)),
    own: [...own, ...added],
  };
}

const reviewed = new WeakMap<ActiveScenario, Markets & SandboxWarnings>();

/** Worked out once for each scenario and market. */
export function reviewOf(state: InForce): SandboxWarnings {
  const { scenario, current, generating } = state;
  let known = reviewed.get(scenario);
  if (known?.current !== current) reviewed.set(scenario, (known = { current, generating, ...review(state) }));
  return known;
}
