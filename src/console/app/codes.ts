import { get } from './api.js';

type Table = Partial<Record<string, Partial<Record<string, string>>>>;

/** The name of each code, by its list. They never change, so they are read once, before the first page shows. */
let names: Table = {};

export async function loadCodes(): Promise<void> {
  // Without them the codes show bare, and the header says what is wrong.
  names = await get<Table>('/codes').catch(() => ({}));
}

export function nameOf(list: string | undefined, code: string): string | undefined {
  const own = names[list ?? ''] ?? {};
  return Object.hasOwn(own, code) ? own[code] : undefined;
}

/** `A10 (mFRR)`, as the mock's own messages write it. */
export function named(list: string | undefined, code: string): string {
  const name = nameOf(list, code);
  return name ? `${code} (${name})` : code;
}

export const roleName = (role: string): string => `${nameOf('role', role) ?? 'Role'} (${role})`;
