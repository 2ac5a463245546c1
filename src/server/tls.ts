import { X509Certificate, createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { createSecureContext } from 'node:tls';
import { InputError, messageOf } from '../files/input-error.js';
import { readUserFile } from '../files/read-file.js';
import { keptOrMade, statePath, writeState } from '../files/state-dir.js';
import type { MockOptions } from './options.js';

const MAX_PEM_BYTES = 1024 * 1024;
const RENEW_BEFORE_MS = 30 * 86_400_000;

export interface TlsIdentity {
  cert: string;
  key: string;
  /** The CA for clients to trust. Absent for the user's own certificate. */
  caFile?: string;
}

function ownIdentity(certFile: string, keyFile: string): TlsIdentity {
  const [cert, key] = [certFile, keyFile].map((file) => readUserFile(file, MAX_PEM_BYTES).toString());
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError(
      `${certFile} and ${keyFile} are not a PEM certificate and its unencrypted key: ${messageOf(error)}`,
    );
  }
  return { cert, key };
}

function isCurrent(pem: string, issuer: string = pem): boolean {
  try {
    createSecureContext({ cert: pem, key: pem });
    const certificate = new X509Certificate(pem);
    return (
      Date.parse(certificate.validTo) > Date.now() + RENEW_BEFORE_MS &&
      certificate.verify(new X509Certificate(issuer).publicKey)
    );
  } catch {
    return false;
  }
}

/** The names by which a client may reach us. `esett-mock` is the service's name in the Compose example. */
function hostsOf({ host, publicUrl }: MockOptions): string[] {
  const advertised = publicUrl && new URL(publicUrl).hostname.replace(/^\[|\]$/g, '');
  const hosts = ['localhost', '127.0.0.1', '::1', 'esett-mock', hostname(), host, advertised];
  return [
    ...new Set(
      hosts.filter(
        (name): name is string => /^[\w.:-]+$/.test(name ?? '') && name !== '0.0.0.0' && name !== '::',
      ),
    ),
  ];
}

/** The user's certificate, or one from a local CA. The CA is kept, so that it need be trusted only once. */
export async function tlsIdentity(options: MockOptions): Promise<TlsIdentity> {
  const { tlsCert, tlsKey, stateDir } = options;
  if (tlsCert && tlsKey) return ownIdentity(tlsCert, tlsKey);
  const certificates = (): Promise<typeof import('./certificates.js')> => import('./certificates.js');
  const authority = await keptOrMade(
    statePath(stateDir, 'ca-private.pem'),
    async () => (await certificates()).makeAuthority(),
    isCurrent,
  );

  const caFile = statePath(stateDir, 'ca.pem');
  const trusted = new X509Certificate(authority).toString();
  if (!existsSync(caFile) || readFileSync(caFile, 'utf8') !== trusted)
    writeState(caFile, trusted, { mode: 0o644 });

  const hosts = hostsOf(options);
  const file = statePath(
    stateDir,
    `server-${createHash('sha256').update(hosts.join()).digest('hex').slice(0, 8)}.pem`,
  );
  const key = await keptOrMade(
    file,
    async () => (await certificates()).makeServerCertificate(authority, hosts),
    (pem) => isCurrent(pem, authority),
  );
  return { cert: new X509Certificate(key).toString(), key, caFile };
}
