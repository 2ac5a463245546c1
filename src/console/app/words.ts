import type { SandboxView, UserView } from './types.js';

export const RIGHT_NAMES: Record<UserView['externalInterface'], string> = {
  'read-write': 'Read and write',
  read: 'Read',
  none: 'None',
};

const CHANNELS: Partial<Record<string, string>> = {
  webservice: 'Web service',
  sftp: 'SFTP',
  mail: 'Mail',
  amqp: 'ECP/EDX',
  manual: 'By hand',
};

export const channelName = (channel: string): string => CHANNELS[channel] ?? channel;

export const sandboxName = ({ id, name }: SandboxView): string => name ?? id;

/** A key of the market file as a heading: `inMga` is `In MGA`. */
export function heading(key: string): string {
  const words = key
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\b(mga|mba|brp|bsp|dso|tso|rbr|px|mw)(?=s?\b)/g, (short) => short.toUpperCase());
  return words[0].toUpperCase() + words.slice(1);
}

/** Thousands are set apart by a narrow space, since a comma is the decimal sign in the Nordics. */
const spaced = (digits: string): string => digits.replace(/(?<!\.\d*)\B(?=(\d{3})+\b)/g, '\u202f');

export const formatNumber = (value: number): string => spaced(String(Number(value.toFixed(6))));

/** A format with as many decimals as any of `values` has, so that a column lines up. */
export function alignedTo(values: readonly unknown[]): (value: number) => string {
  const fits = (digits: number): boolean =>
    values.every((it) => typeof it !== 'number' || Number(it.toFixed(digits)) === it);
  const digits = [0, 2, 3].find(fits) ?? 6;
  return (value) => spaced(value.toFixed(digits));
}

export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

export function size(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 1024 ** 2).toFixed(1)} MiB`;
}

/** Whether each word of a search is somewhere in the texts. */
export function matches(search: string, ...texts: unknown[]): boolean {
  if (!search) return true;
  const text = texts.join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** A value in YAML's flow style. What another type could be read into is quoted. */
export function flowYaml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flowYaml).join(', ')}]`;
  if (typeof value === 'object' && value) {
    const pairs = Object.entries(value).filter(([, inner]) => inner !== undefined);
    return `{ ${pairs.map(([key, inner]) => `${key}: ${flowYaml(inner)}`).join(', ')} }`;
  }
  const isPlain =
    typeof value === 'string' && /^(?!(null|true|false|yes|no|on|off)$)[a-z][\w-]*$/i.test(value);
  return isPlain ? value : JSON.stringify(value);
}
