import { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import * as tls from 'node:tls';
import { decodeText } from '../input/decode.js';
import { InputError } from '../input/input-error.js';
import { readUserFile } from '../input/read-file.js';
import { isLoopback } from '../server/loopback.js';
import { SERVICES } from '../services/registry.js';
import { ownPathIn } from './recording.js';

const MAX_CA_BYTES = 4 * 1024 * 1024;

/** The one address that requests go to. No message repeats it, since it could hold a secret. */
export function readTarget(text: string): URL {
  const refuse = (message: string): never => {
    throw new InputError({ field: '--target', message });
  };
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) refuse('must be a URL that starts with https://');
  const url = new URL(text);
  if (url.username || url.password) refuse('must not hold a login. The client sends its own');
  if (url.search || url.hash) refuse('must not have a query. The client sends its own');
  if (url.protocol === 'http:' && !isLoopback(url.hostname))
    refuse('must start with https://, unless it is on this machine. Passwords would travel in the clear');
  return url;
}

/** Where at the target a client's path and query go. They follow the target's own path, unless they repeat its end. */
export function pathAt({ pathname }: URL, url: string): string {
  const base = pathname.replace(/\/$/, '');
  const [path] = url.split('?', 1);
  if (path === '/') return pathname + url.slice(1);
  const own = SERVICES.map((service) => ownPathIn(base, service)).find(Boolean) ?? base;
  const isRepeated = `${path}/`.toLowerCase().startsWith(`${own.toLowerCase()}/`);
  return base.slice(0, base.length - (isRepeated ? own.length : 0)) + url;
}

function certificatesIn(file: string): string[] {
  const bytes = readUserFile(file, MAX_CA_BYTES);
  const blocks = decodeText(bytes, ['utf-8', 'latin1'])?.match(
    /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g,
  );
  try {
    // Windows exports a certificate as DER unless told otherwise.
    return (blocks ?? [bytes]).map((it) => new X509Certificate(it).toString());
  } catch {
    throw new InputError({ file, message: 'holds no certificate in PEM or DER form' });
  }
}

/** The authorities of `--ca`, beside those that Node trusts anyway, which naming any would replace. */
export function trustedAuthorities(file: string | undefined): string[] | undefined {
  if (file === undefined) return undefined;
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  return [
    ...tls.rootCertificates,
    ...(extra && existsSync(extra) ? certificatesIn(extra) : []),
    ...certificatesIn(file),
  ];
}
