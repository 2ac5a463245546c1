import { stringify } from 'yaml';
import type { Rule, Scenario, When } from '../scenario/scenario.js';
import { MAX_ITEMS } from '../scenario/schema.js';
import type { ServiceName } from '../services/registry.js';
import type { Recording } from './recording.js';

export const SCENARIO_MARK = '# Written by "esett-mock record"';

export interface Replayable {
  /** Such as `0001-infs-IM`. */
  name: string;
  recording: Recording;
}

function whenOf({ service, facts = {} }: Recording): When {
  const { dataFlow, sender, role, parameters } = facts;
  const sorted = Object.entries(parameters ?? {})
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([name, values]) => [name, values.length === 1 ? values[0] : values.toSorted()] as const);
  return {
    service: service as ServiceName,
    dataFlow,
    sender,
    role,
    parameters: parameters && Object.fromEntries(sorted),
  };
}

function respondOf({ response: { file, status, headers } }: Recording): Rule['respond'] {
  const isSoap = file?.endsWith('.xml') && status === 200;
  // The text was saved as UTF-8, and an envelope gets the type that fits the request.
  const type = (headers['content-type'] as string | undefined)?.replace(
    /(charset\s*=\s*"?)[\w.:-]+/i,
    '$1utf-8',
  );
  const kept = Object.entries({
    'Content-Type': file?.endsWith('.xml') ? undefined : type,
    'Retry-After': headers['retry-after'],
  }).filter((entry): entry is [string, string] => /^[ -~]+$/.test(entry[1] ?? ''));
  return {
    document: {
      ...(file ? { file } : { text: '' }),
      status: isSoap ? undefined : status,
      headers: kept.length > 0 ? Object.fromEntries(kept) : undefined,
    },
  };
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Equal requests get their answers in the order of the recording, and then the last one again. */
function inTurn(all: readonly Replayable[], whenFor: (recording: Recording) => When): Rule[] {
  return groupBy(all, ({ recording }) => whenFor(recording)).flatMap((equals) => {
    // A login is named only where it alone tells two requests apart, so that any other will do.
    const byUser = groupBy(equals, ({ recording }) => recording.facts?.user ?? '');
    return byUser.flatMap((turns) =>
      turns.map(({ name, recording }, index): Rule => {
        const when = { ...whenFor(recording), user: byUser.length > 1 ? recording.facts?.user : undefined };
        const isVague = !(when.dataFlow ?? when.parameters);
        return {
          description: name,
          when,
          times: index < turns.length - 1 || isVague ? 1 : undefined,
          respond: respondOf(recording),
        };
      }),
    );
  });
}

function rulesFor(all: readonly Replayable[]): Rule[] {
  // An upload is known by its id. A client that makes up new ids gets the answers of that flow in turn.
  const identified = all.filter(({ recording: { facts } }) => facts?.documentId);
  const isVague = ({ when }: Rule): number => Number(!(when?.dataFlow ?? when?.parameters));
  return [
    ...inTurn(identified, (recording) => ({ ...whenOf(recording), documentId: recording.facts?.documentId })),
    ...inTurn(all, whenOf),
  ].sort((a, b) => isVague(a) - isVague(b));
}

/** The scenario that replays the recordings, as far as a scenario has room. Returns how many it leaves out for that. */
export function replayScenario(recordings: readonly Replayable[]): { text: string; leftOut: number } {
  let room = MAX_ITEMS;
  const replayable = recordings.filter(({ recording }) => recording.facts);
  const kept = replayable.filter(({ recording }) => (room -= recording.facts?.documentId ? 2 : 1) >= 0);
  const scenario: Scenario = {
    description: `Replays ${kept.length} recorded exchange${kept.length === 1 ? '' : 's'}`,
    guests: [...new Set(kept.flatMap(({ recording }) => recording.facts?.user || []))],
    rules: rulesFor(kept),
  };
  const head = `${SCENARIO_MARK}, and written anew with each exchange. Copy it before you change it.\n`;
  return {
    text: head + stringify(scenario, { aliasDuplicateObjects: false, lineWidth: 0 }),
    leftOut: replayable.length - kept.length,
  };
}
