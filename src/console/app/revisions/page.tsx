import type { JSX } from 'preact';
import { path, useApi } from '../api.js';
import { named } from '../codes.js';
import { href } from '../location.js';
import { dateAt, localMidnight } from '../time.js';
import type { ClockState, FlowView, ScenarioState, VersionsView } from '../types.js';
import { Await, Empty, PageTitle } from '../ui/basics.js';
import { Input, Select } from '../ui/form.js';
import { Versions } from './versions.js';

/** A day that has been published by now, and is still being corrected. */
const DAYS_BACK = 3;

interface Choice {
  flow: string;
  day: string;
  series?: string;
}

function choose({ flow, day, series }: Choice): void {
  location.replace(href('revisions', flow, day, ...(series ? [series] : [])));
}

function SeriesVersions({ flow, day, series, now }: Required<Choice> & { now: string }): JSX.Element {
  const loaded = useApi<VersionsView>(path`/versions?dataFlow=${flow}&day=${day}&series=${series}`);
  return <Await loaded={loaded}>{(view) => <Versions name={series} view={view} now={now} />}</Await>;
}

function Chooser({ segments, now }: { segments: string[]; now: string }): JSX.Element {
  const [flow = 'IM', day = dateAt(localMidnight(dateAt(now), -DAYS_BACK)), wanted] = segments;
  const flows = useApi<FlowView[]>('/flows').data?.filter(
    (it) => it.service === 'infs' && it.resolutions.length > 0,
  );
  const names = useApi<string[]>(path`/versions/series?dataFlow=${flow}&day=${day}`);
  const series = names.data?.includes(wanted) ? wanted : names.data?.at(0);
  // A script may change the scenario while the page is open.
  const { keys, settings, descriptions } = useApi<ScenarioState>('/scenario', { live: true }).data ?? {};
  return (
    <div class="stack">
      <section class="card" aria-label="Series and day">
        <div class="fields wide">
          <Select
            label="Data flow"
            value={flow}
            options={(flows?.map(({ code }) => code) ?? [flow]).map((code) => [
              code,
              named('dataFlow', code),
            ])}
            onChange={(code) => choose({ flow: code, day })}
          />
          <Select
            label="Series"
            value={series ?? ''}
            options={(names.data ?? []).map((name) => [name, name])}
            onChange={(name) => choose({ flow, day, series: name })}
          />
          <Input
            label="Delivery day"
            type="date"
            value={day}
            // While a year is typed, it passes through 0002, 0020 and 0202.
            onChange={(date) => date >= '2000' && choose({ flow, day: date, series })}
          />
        </div>
      </section>
      <Await loaded={names}>
        {() =>
          series === undefined ? (
            <section class="card">
              <Empty title="No series">The market has no {flow} series on that day.</Empty>
            </section>
          ) : (
            keys && (
              <SeriesVersions
                key={JSON.stringify([keys, settings, descriptions])}
                {...{ flow, day, series, now }}
              />
            )
          )
        }
      </Await>
    </div>
  );
}

export function RevisionsPage({ segments }: { segments: string[] }): JSX.Element {
  const clock = useApi<ClockState>('/clock', { live: true });
  return (
    <>
      <PageTitle
        title="Revisions"
        about="How a day's values change from first to final. A client that fetches the day once keeps one of these versions."
      />
      <Await loaded={clock}>{({ now }) => <Chooser segments={segments} now={now} />}</Await>
    </>
  );
}
