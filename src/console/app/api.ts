import { useEffect, useRef, useState } from 'preact/hooks';

export const POLL_MS = 1000;
const UNREACHABLE = 'The mock does not answer. Is it still running?';

/** Fires after each change that the console makes, so that every view reads its data again. */
const changes = new EventTarget();

export const errorText = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A path with its values escaped, as in path`/parties/${id}`. */
export const path = (parts: TemplateStringsArray, ...values: (string | number)[]): string =>
  String.raw({ raw: parts }, ...values.map(encodeURIComponent));

async function respond(route: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`__mock${route}`, init).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (response.ok) return response;
  const text = await response.text();
  const refusal = (text.startsWith('{') ? JSON.parse(text) : {}) as {
    error?: string;
    problems?: { field?: string; message: string }[];
  };
  // A line number helps only where the user wrote the body.
  const isOwnBody = new Headers(init?.headers).get('content-type') === 'application/json';
  const problems = refusal.problems?.map(({ field, message }) => [field, message].filter(Boolean).join(': '));
  throw new Error(
    (isOwnBody ? problems?.join('\n') : undefined) ??
      refusal.error ??
      response.headers.get('x-mock-explanation') ??
      `HTTP ${response.status}`,
  );
}

const call = async (route: string, init?: RequestInit): Promise<string> =>
  (await respond(route, init)).text();

const asJson = (body: object): RequestInit => ({
  body: JSON.stringify(body),
  headers: { 'content-type': 'application/json' },
});

/** The file that a route makes of `body`. As text it would lose its byte-order mark. */
export const convert = async (route: string, body: object): Promise<Blob> =>
  (await respond(route, { method: 'POST', ...asJson(body) })).blob();

export const getText = (route: string): Promise<string> => call(route);
export const get = async <T>(route: string): Promise<T> => JSON.parse(await call(route)) as T;

/** Text and files are sent as they are, and anything else as JSON. */
export async function send<T>(method: string, route: string, body?: object | string): Promise<T> {
  const isRaw = body === undefined || typeof body === 'string' || body instanceof Blob;
  const text = await call(route, { method, ...(isRaw ? { body } : asJson(body)) });
  changes.dispatchEvent(new Event('change'));
  return (text ? JSON.parse(text) : undefined) as T;
}

/** Runs `read` now and after each change and, if `isLive`, every second while the page is in view. */
export function watch(read: () => Promise<void>, isLive: boolean): () => void {
  let timer: number | undefined;
  let state: 'idle' | 'reading' | 'stale' | 'stopped' = 'idle';
  const finish = (): void => {
    if (state === 'stopped') return;
    const isStale = state === 'stale';
    state = 'idle';
    if (isStale) run();
    else if (isLive && !document.hidden) timer = setTimeout(run, POLL_MS);
  };
  function run(): void {
    clearTimeout(timer);
    state = state === 'idle' ? 'reading' : 'stale';
    if (state === 'reading') void read().finally(finish);
  }
  const stop = new AbortController();
  changes.addEventListener('change', run, stop);
  document.addEventListener('visibilitychange', () => document.hidden || run(), stop);
  run();
  return () => {
    state = 'stopped';
    clearTimeout(timer);
    stop.abort();
  };
}

export interface Loaded<T> {
  data?: T;
  error?: string;
}

/** What a route gives. With `keep`, the last answer stays until that of a new route is there. */
export function useApi<T>(route: string, { live = false, keep = false } = {}): Loaded<T> {
  const [state, setState] = useState<Loaded<T> & { route?: string }>({});
  useEffect(() => {
    let isCurrent = true;
    let last: string | undefined;
    const stop = watch(async () => {
      try {
        const text = await call(route);
        if (isCurrent && text !== last) setState({ route, data: JSON.parse(text) as T });
        last = text;
      } catch (error) {
        last = undefined;
        // What was read before is still worth seeing while the mock is away.
        const isAway = errorText(error) === UNREACHABLE;
        if (isCurrent)
          setState((old) =>
            isAway && old.route === route
              ? { ...old, error: UNREACHABLE }
              : { route, error: errorText(error) },
          );
      }
    }, live);
    return () => {
      isCurrent = false;
      stop();
    };
  }, [route, live]);
  return keep || state.route === route ? state : {};
}

export interface Action {
  isBusy: boolean;
  error?: string;
  /** What `work` returned, to tell the user. */
  done?: string;
  run: (work: () => Promise<string | void>) => void;
}

/** Something that the user sets off, one at a time. Another meanwhile is dropped, or with `queue` comes next. */
export function useAction({ queue = false } = {}): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  const isRunning = useRef(false);
  const waiting = useRef<Parameters<Action['run']>[0][]>([]);
  function run(work: () => Promise<string | void>): void {
    if (isRunning.current) {
      if (queue) waiting.current.push(work);
      return;
    }
    isRunning.current = true;
    setState({ isBusy: true });
    void work()
      .then(
        (done) => setState({ isBusy: false, done: done ?? undefined }),
        (error: unknown) => setState({ isBusy: false, error: errorText(error) }),
      )
      .finally(() => {
        isRunning.current = false;
        const next = waiting.current.shift();
        if (next) run(next);
      });
  }
  return { ...state, run };
}
