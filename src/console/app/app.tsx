import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { ControlsPage } from './controls/page.js';
import { Header } from './header.js';
import { useSegments } from './location.js';
import { MarketPage } from './market/page.js';
import { MatchingPage } from './matching.js';
import { MessagesPage } from './messages/page.js';
import { RevisionsPage } from './revisions/page.js';
import { StartPage } from './start.js';
import { TrafficPage } from './traffic/page.js';
import { TryPage } from './try/page.js';

const PAGES: { name: string; title: string; Page: (props: { segments: string[] }) => JSX.Element }[] = [
  { name: '', title: 'Start', Page: StartPage },
  { name: 'traffic', title: 'Traffic', Page: TrafficPage },
  { name: 'try', title: 'Try a request', Page: TryPage },
  { name: 'messages', title: 'Messages', Page: MessagesPage },
  { name: 'matching', title: 'Matching', Page: MatchingPage },
  { name: 'revisions', title: 'Revisions', Page: RevisionsPage },
  { name: 'market', title: 'Market', Page: MarketPage },
  { name: 'controls', title: 'Controls', Page: ControlsPage },
];

export function App(): JSX.Element {
  const [name, ...segments] = useSegments();
  const page = PAGES.find((it) => it.name === name) ?? PAGES[0];
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${page.title} · esett-mock`;
    scrollTo(0, 0);
    // The link that was followed may be gone, which would leave the keyboard at the top of the document.
    if (location.hash && document.activeElement === document.body)
      main.current?.focus({ preventScroll: true });
  }, [page]);
  return (
    <>
      <button type="button" class="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Header pages={PAGES} current={page.name} />
      <main ref={main} tabIndex={-1}>
        <page.Page segments={segments} />
      </main>
    </>
  );
}
