import type { JSX } from 'preact';
import { useApi } from '../api.js';
import { href } from '../location.js';
import type { MarketJson } from '../types.js';
import { Await, PageTitle } from '../ui/basics.js';
import { Warnings } from '../warnings.js';
import { Entries } from './entries.js';
import { PartyList } from './parties.js';
import { Users } from './users.js';

const AREAS = ['mgas', 'mbas', 'borders', 'externalAreas'];

/** The sections of the market file under each tab. The last tab takes all the others. */
function tabsOf(market: MarketJson): Record<string, string[]> {
  const others = Object.keys(market).filter(
    (section) => !['parties', 'users', 'rbrs', ...AREAS].includes(section),
  );
  return { Parties: ['parties'], Users: ['users'], Areas: AREAS, Relations: ['rbrs', ...others] };
}

function Sections({ market, segments }: { market: MarketJson; segments: string[] }): JSX.Element {
  const [wanted, id, view] = segments as Partial<string[]>;
  const tabs = Object.entries(tabsOf(market));
  const [current, sections] = tabs.find(([, own]) => own.includes(wanted ?? '')) ?? tabs[0];
  const section = sections.find((it) => it === wanted) ?? sections[0];
  return (
    <>
      <nav class="switch" aria-label="Parts of the market">
        {tabs.map(([name, [first]]) => (
          <a key={name} href={href('market', first)} aria-current={name === current}>
            {name}
          </a>
        ))}
      </nav>
      {section === 'parties' && (
        <PartyList market={market} chosen={id} start={view === 'channels' ? 'Channels' : 'May read'} />
      )}
      {section === 'users' && <Users />}
      {sections.length > 1 && <Entries {...{ market, sections, section, id }} />}
    </>
  );
}

export function MarketPage({ segments }: { segments: string[] }): JSX.Element {
  return (
    <>
      <PageTitle
        title="Market"
        about="Who may read and report what, and when. Changes last until a reset, so export them to keep them."
      >
        <a
          class="button"
          href="__mock/market.yaml"
          download
          title="A file for --market. It holds every password."
        >
          Export market file
        </a>
      </PageTitle>
      <Warnings subject="market" />
      <Await loaded={useApi<MarketJson>('/market')}>
        {(market) => <Sections market={market} segments={segments} />}
      </Await>
    </>
  );
}
