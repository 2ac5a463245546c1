import type { Source } from '../input/source.js';
import type { Warning } from '../input/warning.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { SandboxTemplate } from '../sandbox/template.js';
import type { SandboxWarnings, ServerWarnings } from './review.js';

// The checks load only once there is something of the user's to look at.

const servers = new WeakMap<SandboxTemplate, ServerWarnings>();

/** Looks over a user's market at once, so that its text need not be kept for the line numbers. */
export async function reviewServer(
  { template, clock }: Sandbox,
  known: ServerWarnings,
  market: Source | undefined,
): Promise<void> {
  const ofMarket = market
    ? (await import('./market/index.js')).warningsOfMarket(template.market, market, clock.now())
    : [];
  servers.set(template, { ...known, warnings: [...known.warnings, ...ofMarket] });
}

/** Looks over what is in force at the call. */
export async function reviewSandbox({
  template,
  scenario,
  markets,
  clock,
}: Sandbox): Promise<SandboxWarnings> {
  const server = servers.get(template) ?? { warnings: [], closedChannels: {} };
  const { current, generating } = markets;
  if (scenario.scenarios.length === 0 && current === template.market)
    return { inherited: server.warnings, own: [] };
  const state = { server, base: template.market, scenario, current, generating, now: clock.now() };
  return (await import('./review.js')).reviewOf(state);
}

export async function warningsOf(sandbox: Sandbox): Promise<Warning[]> {
  const { inherited, own } = await reviewSandbox(sandbox);
  return [...inherited, ...own].map((warning) => ({ ...warning }));
}
