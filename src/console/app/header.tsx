import type { JSX } from 'preact';
import { useApi } from './api.js';
import { ROOT_SANDBOX, SANDBOX, href, sandboxHref } from './location.js';
import { cet } from './time.js';
import type { ClockState, SandboxView, ScenarioState } from './types.js';
import { Badge } from './ui/basics.js';
import { useWarnings } from './warnings.js';
import { plural, sandboxName } from './words.js';

/** A scenario changes what every page shows, so none may hide that there is one. */
function ScenarioSign(): JSX.Element | null {
  const scenario = useApi<ScenarioState>('/scenario', { live: true }).data;
  if (!scenario?.keys.length) return null;
  return (
    <a
      class="badge info"
      href={href('controls')}
      title={scenario.descriptions.join(' ') || `It sets ${scenario.keys.join(', ')}.`}
    >
      Scenario active
    </a>
  );
}

function WarningSign(): JSX.Element | null {
  const { length } = useWarnings();
  return length === 0 ? null : (
    <a class="badge warn" href={href()}>
      {plural(length, 'warning')}
    </a>
  );
}

function SandboxSign(): JSX.Element {
  const own = useApi<SandboxView[]>('/sandboxes').data?.find(({ id }) => id === SANDBOX);
  return (
    <p class="sandbox-sign">
      Sandbox <strong>{sandboxName(own ?? { id: SANDBOX })}</strong>
    </p>
  );
}

export function Header({
  pages,
  current,
}: {
  pages: { name: string; title: string }[];
  current: string;
}): JSX.Element {
  const { data: clock, error } = useApi<ClockState>('/clock', { live: true });
  return (
    <header>
      <div class="strip">
        {' '}
        <div class="state bar">
          <SandboxSign />
          <ScenarioSign />
          <WarningSign />
          {clock?.frozen && <Badge>Frozen</Badge>}
          {clock && (
            <a href={href('controls')} title="The mock's clock">
              {cet(clock.now, { seconds: true })}
            </a>
          )}
        </div>
      </div>
      <div class="bar">
        <a class="brand" href={href()}>
          <img src="console/icon.svg" alt="" width={24} height={24} />
          esett-mock
        </a>
        <nav aria-label="Pages">
          {pages.map(({ name, title }) => (
            <a key={name} href={href(name)} aria-current={name === current ? 'page' : undefined}>
              {title}
            </a>
          ))}
        </nav>
      </div>
      {error && (
        <p class="banner" role="alert">
          {error}{' '}
          {SANDBOX !== ROOT_SANDBOX && <a href={sandboxHref(ROOT_SANDBOX)}>Go to the default sandbox</a>}
        </p>
      )}
    </header>
  );
}
