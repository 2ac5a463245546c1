import { KeyObject, createPrivateKey, randomBytes, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import * as x509 from '@peculiar/x509';

// P-256 keys take a millisecond where RSA takes a second, and every current client accepts them.
const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const DAY_MS = 86_400_000;
const CA_DAYS = 3650;
/** Apple's systems refuse a server certificate that lives much longer. */
const SERVER_DAYS = 397;

type Extensions = () => x509.Extension[] | Promise<x509.Extension[]>;

/** Returns a certificate and its key as PEM. Without an issuer, it signs itself. */
async function issue(name: string, days: number, extensions: Extensions, issuer?: string): Promise<string> {
  const { publicKey, privateKey } = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const issuerKey = issuer && createPrivateKey(issuer).export({ type: 'pkcs8', format: 'der' });
  const certificate = await x509.X509CertificateGenerator.create({
    serialNumber: `01${randomBytes(15).toString('hex')}`,
    subject: `CN=${name}`,
    issuer: issuer ? new x509.X509Certificate(issuer).subjectName : `CN=${name}`,
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(Date.now() + days * DAY_MS),
    signingAlgorithm: ALGORITHM,
    publicKey,
    signingKey: issuerKey
      ? await webcrypto.subtle.importKey('pkcs8', issuerKey, ALGORITHM, false, ['sign'])
      : privateKey,
    extensions: [await x509.SubjectKeyIdentifierExtension.create(publicKey), ...(await extensions())],
  });
  return `${certificate.toString('pem')}\n${KeyObject.from(privateKey).export({ type: 'pkcs8', format: 'pem' }).toString()}`;
}

export function makeAuthority(): Promise<string> {
  return issue(`esett-mock local CA ${randomBytes(4).toString('hex')}`, CA_DAYS, () => [
    new x509.BasicConstraintsExtension(true, 0, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
  ]);
}

export function makeServerCertificate(authority: string, hosts: string[]): Promise<string> {
  const extensions: Extensions = async () => [
    new x509.BasicConstraintsExtension(false, undefined, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
    new x509.SubjectAlternativeNameExtension(
      hosts.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value })),
    ),
    // Python 3.13 refuses a certificate without this.
    await x509.AuthorityKeyIdentifierExtension.create(new x509.X509Certificate(authority).publicKey),
  ];
  return issue('esett-mock', SERVER_DAYS, extensions, authority);
}
