import { useEffect, useState } from 'preact/hooks';
import { get, errorText, watch } from '../api.js';
import type { Loaded } from '../api.js';
import type { JournalEntry, JournalPage } from '../types.js';

/** As many as the journal keeps by default. */
export const MAX_ENTRIES = 5000;

/** Ids start again after a reset, so an id alone does not name an exchange. */
export const identityOf = ({ id, time, durationMs, outcome, request }: JournalEntry): string =>
  [id, time, durationMs, outcome, request.bytes].join(' ');

/** Asks only for what is new, and for the newest known entry to see that it is still the same journal. */
async function catchUp(known: JournalEntry[]): Promise<JournalEntry[]> {
  const newest = known.at(0);
  const { entries, dropped } = await get<JournalPage>(
    `/journal?limit=${MAX_ENTRIES}&after=${(newest?.id ?? 1) - 1}`,
  );
  const first = entries.at(0);
  if (!newest || (first && first.id > newest.id)) return entries.reverse();
  if (!first || identityOf(first) !== identityOf(newest)) return catchUp([]);
  if (entries.length === 1) return known;
  return [...entries.reverse(), ...known.slice(1)].slice(0, MAX_ENTRIES).filter(({ id }) => id > dropped);
}

/** The journal, newest first. */
export function useJournal(isLive: boolean): Loaded<JournalEntry[]> {
  const [state, setState] = useState<Loaded<JournalEntry[]>>({});
  useEffect(() => {
    if (!isLive) return undefined;
    let known = state.data ?? [];
    return watch(async () => {
      try {
        const data = (known = await catchUp(known));
        setState((old) => (old.data === data ? old : { data }));
      } catch (error) {
        setState((old) => ({ ...old, error: errorText(error) }));
      }
    }, true);
  }, [isLive]);
  return state;
}
