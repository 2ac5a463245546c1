import type { JSX } from 'preact';
import { send, useAction } from '../api.js';
import { Card, Feedback, PageTitle } from '../ui/basics.js';
import { Warnings } from '../warnings.js';
import { ClockCard } from './clock.js';
import { Expectations, RuleList } from './progress.js';
import { ScenarioCard } from './scenario.js';

function Reset(): JSX.Element {
  const action = useAction();
  async function reset(): Promise<string | undefined> {
    if (!confirm('Reset this sandbox? Its journal, messages, reported values and market changes are lost.'))
      return undefined;
    await send('POST', '/reset');
    return 'The sandbox is as it was at the start.';
  }
  return (
    <Card title="Reset">
      <p class="muted">
        Goes back to the scenario, clock and market of the start. The journal, the messages and all reported
        values go.
      </p>
      <div class="actions">
        <button type="button" class="danger" onClick={() => action.run(reset)}>
          Reset the sandbox
        </button>
      </div>
      <Feedback action={action} />
    </Card>
  );
}

export function ControlsPage(): JSX.Element {
  return (
    <>
      <PageTitle
        title="Controls"
        about="Make the mock misbehave, check what your client did, and move time."
      />
      <div class="columns wide-first">
        <div class="stack">
          <ScenarioCard />
          <Warnings subject="scenario" />
          <RuleList />
          <Expectations />
        </div>
        <div class="stack">
          <ClockCard />
          <Reset />
        </div>
      </div>
    </>
  );
}
