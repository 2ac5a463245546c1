import { useEffect, useState } from 'preact/hooks';
import { get, errorText, watch } from '../api.js';
import type { Loaded } from '../api.js';
import type { JournalEntry, JournalPage, TrafficItem, TrafficPage } from '../types.js';

/** As many as the journal keeps by default. */
export const MAX_ENTRIES = 5000;

/** An exchange of this sandbox or, with `sandbox` and `sequence`, one among those of all sandboxes. */
export type Listed = JournalEntry & Partial<TrafficItem>;

interface Known {
  /** Newest first. */
  entries: Listed[];
  generation?: string;
}

/** Ids start again after a reset, so an id alone does not name an exchange. */
export const identityOf = ({ id, time, durationMs, outcome, request }: JournalEntry): string =>
  [id, time, durationMs, outcome, request.bytes].join(' ');

/** Asks only for what is new, and for the newest known entry to see that it is still the same journal. */
async function catchUp(known: Known): Promise<Known> {
  const newest = known.entries.at(0);
  const { entries, dropped } = await get<JournalPage>(
    `/journal?limit=${MAX_ENTRIES}&after=${(newest?.id ?? 1) - 1}`,
  );
  const first = entries.at(0);
  if (!newest || (first && first.id > newest.id)) return { entries: entries.reverse() };
  if (!first || identityOf(first) !== identityOf(newest)) return catchUp({ entries: [] });
  if (entries.length === 1) return known;
  const all = [...entries.reverse(), ...known.entries.slice(1)];
  return { entries: all.slice(0, MAX_ENTRIES).filter(({ id }) => id > dropped) };
}

async function catchUpOnAll(known: Known): Promise<Known> {
  const after = known.entries.at(0)?.sequence ?? 0;
  const { entries, generation } = await get<TrafficPage>(`/traffic?limit=${MAX_ENTRIES}&after=${after}`);
  if (after > 0 && generation !== known.generation) return catchUpOnAll({ entries: [] });
  if (entries.length === 0) return known;
  return { entries: [...entries.reverse(), ...known.entries].slice(0, MAX_ENTRIES), generation };
}

/** The exchanges of this sandbox or of all, newest first. Give its component a new key when `isOfAll` changes. */
export function useJournal(isOfAll: boolean, isLive: boolean): Loaded<Listed[]> {
  const [state, setState] = useState<Loaded<Known>>({});
  useEffect(() => {
    if (!isLive && state.data) return undefined;
    let known = state.data ?? { entries: [] };
    return watch(async () => {
      try {
        const data = (known = await (isOfAll ? catchUpOnAll : catchUp)(known));
        setState((old) => (old.data === data ? old : { data }));
      } catch (error) {
        setState((old) => ({ ...old, error: errorText(error) }));
      }
    }, isLive);
  }, [isLive]);
  return { data: state.data?.entries, error: state.error };
}
