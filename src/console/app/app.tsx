import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useApi } from './api.js';
import { ControlsPage } from './controls/page.js';
import { ROOT_SANDBOX, SANDBOX, href, sandboxHref, useSegments } from './location.js';
import { MarketPage } from './market/page.js';
import { MatchingPage } from './matching.js';
import { MessagesPage } from './messages/page.js';
import { StartPage } from './start.js';
import { cet } from './time.js';
import { TrafficPage } from './traffic/page.js';
import { TryPage } from './try/page.js';
import type { ClockState } from './types.js';
import { Badge } from './ui/basics.js';

const PAGES: { name: string; title: string; Page: (props: { segments: string[] }) => JSX.Element }[] = [
  { name: '', title: 'Start', Page: StartPage },
  { name: 'traffic', title: 'Traffic', Page: TrafficPage },
  { name: 'try', title: 'Try a request', Page: TryPage },
  { name: 'messages', title: 'Messages', Page: MessagesPage },
  { name: 'matching', title: 'Matching', Page: MatchingPage },
  { name: 'market', title: 'Market', Page: MarketPage },
  { name: 'controls', title: 'Controls', Page: ControlsPage },
];

function Header({ current }: { current: string }): JSX.Element {
  const { data: clock, error } = useApi<ClockState>('/clock', { live: true });
  return (
    <header>
      <div class="bar">
        <a class="brand" href={href()}>
          <img src="console/icon.svg" alt="" width={24} height={24} />
          esett-mock
        </a>
        <nav aria-label="Pages">
          {PAGES.map(({ name, title }) => (
            <a key={name} href={href(name)} aria-current={name === current ? 'page' : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <div class="state">
          {SANDBOX !== ROOT_SANDBOX && <Badge tone="info">Sandbox {SANDBOX}</Badge>}
          {clock?.frozen && <Badge>Frozen</Badge>}
          {clock && (
            <a href={href('controls')} title="The mock's clock">
              {cet(clock.now, { seconds: true })}
            </a>
          )}
        </div>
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
      <Header current={page.name} />
      <main ref={main} tabIndex={-1}>
        <page.Page segments={segments} />
      </main>
    </>
  );
}
