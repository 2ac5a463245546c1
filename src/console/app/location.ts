import { useEffect, useState } from 'preact/hooks';

export const ROOT_SANDBOX = 'default';

const [, rootPath, id = ROOT_SANDBOX] = /^(.*?\/)(?:sandboxes\/([^/]+)\/)?$/i.exec(location.pathname) ?? [];
export const SANDBOX = id;

/** By its path, since the address that the server advertises may not be the one that this browser uses. */
export const sandboxHref = (sandbox: string): string =>
  sandbox === ROOT_SANDBOX ? rootPath : `${rootPath}sandboxes/${sandbox}/`;

/** The address of a view, as in href('traffic', 12). */
export const href = (...segments: (string | number)[]): string =>
  `#/${segments.map(encodeURIComponent).join('/')}`;

function readSegments(): string[] {
  try {
    return location.hash.split('/').slice(1).filter(Boolean).map(decodeURIComponent);
  } catch {
    return [];
  }
}

export function useSegments(): string[] {
  const [segments, setSegments] = useState(readSegments);
  useEffect(() => {
    const update = (): void => setSegments(readSegments());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return segments;
}
