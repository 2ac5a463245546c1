import type { TrafficEntry } from '../types.js';

export const PASSWORD_RULES =
  'At least 8 characters, with a capital letter, a number and a special character.';

/** The keys of a part are saved together. A part that is left empty is removed. */
export interface ChannelPart {
  path: string;
  fields: Record<string, string>;
}

const login = (direction: string): ChannelPart['fields'] => ({
  username: `${direction} username`,
  password: `${direction} password`,
});

/** The table in section 6.2.1.1 of the Communication Guidelines, as the keys of a party's `channels`. */
export const GROUPS: Record<string, ChannelPart[]> = {
  'Web service': [
    { path: 'webservice', fields: login('Incoming') },
    { path: 'webservice.outgoing', fields: { url: 'Outgoing URL', ...login('Outgoing') } },
  ],
  SFTP: [
    { path: 'sftp', fields: login('Incoming') },
    {
      path: 'sftp.outgoing',
      fields: {
        host: 'Outgoing address',
        port: 'Outgoing port',
        folder: 'Outgoing folder',
        ...login('Outgoing'),
      },
    },
  ],
  Mail: [
    { path: 'mail.outgoing', fields: { address: 'Recipient address', host: 'SMTP host', port: 'SMTP port' } },
  ],
  'ECP/EDX': [
    { path: 'amqp', fields: login('Incoming') },
    {
      path: 'amqp',
      fields: {
        endpointCode: 'Endpoint code',
        senderApplication: 'Sender application',
        businessTypePrefix: 'Business type prefix',
      },
    },
  ],
  UTILTS: [
    { path: 'utilts', fields: { address: 'UTILTS email', interchangePartyId: 'Interchange party id' } },
  ],
};

const DEFAULT_PORTS: Partial<Record<string, string>> = { 'sftp.outgoing': '22', 'mail.outgoing': '25' };

export function savedValue(channels: unknown, name: string): string {
  const value = name.split('.').reduce((inner, key) => (inner as TrafficEntry | undefined)?.[key], channels);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

/** A patch of the parts that were edited. `edits` has the typed values by their dotted names. */
export function patchOf(channels: unknown, edits: Partial<Record<string, string>>): TrafficEntry {
  const patch: TrafficEntry = edits.preferred === undefined ? {} : { preferred: edits.preferred || null };
  for (const { path, fields } of Object.values(GROUPS).flat()) {
    const keys = Object.keys(fields);
    if (keys.every((key) => edits[`${path}.${key}`] === undefined)) continue;
    const typed = (key: string): string => edits[`${path}.${key}`] ?? savedValue(channels, `${path}.${key}`);
    const values: TrafficEntry = Object.fromEntries(
      keys.map((key) => [key, (key === 'password' ? typed(key) : typed(key).trim()) || null]),
    );
    const isEmpty = Object.values(values).every((value) => value === null);
    const [channel, outgoing] = path.split('.');
    // The saved password is never shown, so an empty field keeps it.
    if (values.username && values.password === null && !outgoing) delete values.password;
    if (values.port === null) values.port = DEFAULT_PORTS[path];
    patch[channel] = {
      ...(patch[channel] as TrafficEntry | undefined),
      ...(outgoing ? { outgoing: isEmpty ? null : values } : values),
    };
  }
  return patch;
}
