import { X509Certificate, createHash, createPrivateKey } from 'node:crypto';
import { hostname } from 'node:os';
import type { Server } from 'node:net';
import { createSecureContext } from 'node:tls';
import { decodeText } from '../input/decode.js';
import { InputError, messageOf } from '../input/input-error.js';
import { readUserFile } from '../input/read-file.js';
import { keptOrMade, readState, statePath, writeState } from '../input/state-dir.js';
import type { MockOptions } from './options.js';

const MAX_PEM_BYTES = 1024 * 1024;
const RENEW_BEFORE_MS = 30 * 86_400_000;

export interface TlsIdentity {
  cert: string;
  key: string;
  /** The CA for clients to trust. Absent for the user's own certificate. */
  caFile?: string;
}

/** A PEM file's text, and what `parse` makes of it. */
function readPem<T>(file: string, wanted: string, parse: (pem: string) => T): [pem: string, parsed: T] {
  const pem = decodeText(readUserFile(file, MAX_PEM_BYTES), ['utf-8', 'latin1']) ?? '';
  try {
    return [pem, parse(pem)];
  } catch {
    const advice = /^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/m.test(pem)
      ? 'Take its passphrase off with "openssl pkey"'
      : 'Convert a .pfx or DER file with openssl';
    throw new InputError({ file, message: `holds no ${wanted} in PEM form. ${advice}` });
  }
}

function ownIdentity(certFile: string, keyFile: string): TlsIdentity {
  const [cert, certificate] = readPem(certFile, 'certificate', (pem) => new X509Certificate(pem));
  // The empty passphrase keeps OpenSSL from asking for one at the terminal.
  const [key, privateKey] = readPem(keyFile, 'unencrypted private key', (pem) =>
    createPrivateKey({ key: pem, passphrase: '' }),
  );
  // OpenSSL takes a key of another type than the certificate's, and then fails every handshake.
  if (!certificate.checkPrivateKey(privateKey))
    throw new InputError({
      file: keyFile,
      message: `is not the key of the first certificate in ${certFile}`,
    });
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError({ file: certFile, message: `cannot be used for TLS: ${messageOf(error)}` });
  }
  return { cert, key };
}

function isCurrent(pem: string, issuer: string = pem): boolean {
  try {
    createSecureContext({ cert: pem, key: pem });
    const certificate = new X509Certificate(pem);
    return (
      Date.parse(certificate.validFrom) <= Date.now() &&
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
  const hosts = [
    'localhost',
    '127.0.0.1',
    '::1',
    'esett-mock',
    'host.docker.internal',
    hostname(),
    host,
    advertised,
  ];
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
  if (readState(caFile) !== trusted) writeState(caFile, trusted, { mode: 0o644 });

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

/** Logs the failed handshakes that have a plain cause, since the client can be told nothing. */
export function explainHandshakes(
  server: Server,
  { caFile }: TlsIdentity,
  log: (line: string) => void,
): void {
  server.on('tlsClientError', ({ code = '' }: NodeJS.ErrnoException) => {
    if (code === 'ERR_SSL_HTTP_REQUEST') log('A client spoke plain HTTP to this TLS port. Use https://.');
    else if (/ALERT_(UNKNOWN_CA|BAD_CERTIFICATE|CERTIFICATE_UNKNOWN)$/.test(code))
      log(
        `A client refused the certificate. ${caFile ? `Have it trust ${caFile}` : 'Have it trust the issuer'}, and use a host name that the certificate holds.`,
      );
  });
}
