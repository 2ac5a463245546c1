import { InputError } from '../input/input-error.js';
import type { Problem } from '../input/input-error.js';
import type { Path, Source } from '../input/source.js';
import { listOf, suggest } from '../text/suggest.js';
import { formatQuarter } from '../time/iso.js';
import { ALWAYS, isEmpty, overlaps, subtract } from '../time/span.js';
import type { Span } from '../time/span.js';
import { always, withoutGaps } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import { describeRole } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import { readTimeline, readValidity, spanOf } from './dates.js';
import type { Dates } from './dates.js';
import type { Entity, Party, Section } from './entities.js';
import { FIELDS, SECTIONS } from './fields.js';
import type { Field, Reference } from './fields.js';
import type { Entry, MarketFile } from './market-file.js';
import { outdatedBy } from './outdated.js';
import type { Linked } from './outdated.js';
import { Table } from './table.js';
import type { Tables } from './table.js';

const MAX_PROBLEMS = 20;
const NEVER: Timeline<never> = [];

/** Turns the ids and dates of a market file into references and spans. It takes what it can from `basis`. */
export function link(source: Source<MarketFile>, basis?: Linked): Tables {
  const problems: Problem[] = [];
  const tables = {} as Record<Section, Table<Entity>>;
  const outdated = basis && outdatedBy(source.data, basis);
  // Most of a large market's entries repeat a few dates and relations, and so can share their lists.
  const validities = new Map<string, readonly Span[]>();
  const undated = new Map<unknown, Timeline<unknown>>();

  function report(path: Path, message: string, cause?: Path): void {
    const problem = source.problem(path, message, cause);
    if (problems.some(({ field }) => field === problem.field)) return;
    if (problems.push(problem) >= MAX_PROBLEMS) throw new InputError(problems);
  }

  function dated(dates: Dates, path: Path): Span {
    const span = spanOf(dates);
    if (isEmpty(span)) report([...path, 'to'], `must be later than from, ${dates.from}`);
    return span;
  }

  function resolve(id: string, { section, roles }: Reference, path: Path): Entity | undefined {
    const target = tables[section].byId.get(id);
    if (!target)
      report(path, `"${id}" is not in ${section}. ${suggest(id, [...tables[section].byId.keys()])}`, [
        section,
        id,
      ]);
    const held = (target as Partial<Party> | undefined)?.roles;
    if (roles && held && !held.some(({ value }) => roles.includes(value))) {
      const advice = 'To end a role, give it a date: { role: A08, to: 2025-01-01 }';
      report(path, `"${id}" needs the role ${listOf(roles.map(describeRole))}. ${advice}`, [
        section,
        id,
        'roles',
      ]);
    }
    return target;
  }

  function checkDatedList(list: unknown, path: Path): void {
    if (!Array.isArray(list)) return;
    const spans = (list as Dates[]).map((step, index) => dated(step, [...path, index]));
    const sorted = spans.filter((span) => !isEmpty(span)).sort((a, b) => a.from - b.from);
    const second = sorted.findIndex((span, index) => index > 0 && overlaps(span, sorted[index - 1]));
    if (second < 0) return;
    const clash = Math.max(spans.indexOf(sorted[second - 1]), spans.indexOf(sorted[second]));
    report([...path, clash], 'overlaps an earlier entry. End that one with `to`');
  }

  function linkValidity(entry: Entry & Dates, path: Path): readonly Span[] {
    const key = entry.periods ? undefined : `${entry.from}/${entry.to}`;
    const known = key && validities.get(key);
    if (known) return known;
    dated(entry, path);
    checkDatedList(entry.periods, [...path, 'periods']);
    const validity = readValidity(entry);
    if (key && validity.length > 0) validities.set(key, validity);
    return validity;
  }

  function linkUndated(written: unknown, field: Field, path: Path): Timeline<unknown> {
    if (written === undefined) return NEVER;
    const value = 'section' in field ? resolve(written as string, field, path) : written;
    const timeline = undated.get(value) ?? always(value);
    undated.set(value, timeline);
    return timeline;
  }

  function linkTimeline(written: unknown, field: Field, path: Path, { validity }: Entity): Timeline<unknown> {
    if (!Array.isArray(written)) return linkUndated(written ?? field.fallback, field, path);
    checkDatedList(written, path);
    const timeline = readTimeline(written, field).map(({ from, to, value }, index) => ({
      from,
      to,
      value: 'section' in field ? resolve(value as string, field, [...path, index, 'id']) : value,
    }));
    if (!field.continuous) return timeline;
    const gap = subtract(validity, timeline).at(0);
    if (timeline.length === 0) report(path, 'needs at least one value');
    else if (gap) {
      const when =
        gap.from > ALWAYS.from ? `at ${formatQuarter(gap.from)}` : `before ${formatQuarter(gap.to)}`;
      report(path, `has no value ${when}. It needs one whenever its entry is valid`);
    }
    return withoutGaps(timeline);
  }

  function linkField(value: unknown, field: Field, path: Path, entity: Entity): unknown {
    if (field.kind === 'relation' || field.continuous) return linkTimeline(value, field, path, entity);
    if (value === undefined) return field.fallback;
    switch (field.kind) {
      case 'reference':
        return resolve(value as string, field, path);
      case 'references':
        return (value as string[]).map((id, index) => resolve(id, field, [...path, index]));
      case 'roles':
        return (value as (Role | ({ role: Role } & Dates))[]).map((held, index) =>
          typeof held === 'string'
            ? { ...ALWAYS, value: held }
            : { ...dated(held, [...path, index]), value: held.role },
        );
      default:
        return value;
    }
  }

  function linkSection(section: Section): void {
    const entries = source.data[section] ?? {};
    const fields = Object.entries<Field>(FIELDS[section]);
    const byId = new Map<string, Entity>();
    tables[section] = new Table(section, byId);
    // Entities exist before they are filled in, since a party can refer to a later party.
    const unfilled: (Entity & Entry)[] = [];
    for (const id of Object.keys(entries)) {
      const known = basis?.tables[section].byId.get(id);
      if (known && !outdated?.get(section)?.has(known)) byId.set(id, known);
      else if (entries[id]) {
        const entity = { id, validity: linkValidity(entries[id], [section, id]) };
        byId.set(id, entity);
        unfilled.push(entity);
      }
    }
    for (const entity of unfilled) {
      const { id } = entity;
      const written = entries[id];
      const dso = typeof written.actsFor === 'string' ? source.data.parties?.[written.actsFor] : undefined;
      const entry = dso ? { code: dso.code, codingScheme: dso.codingScheme, ...written } : written;
      const missing = fields.filter(
        ([key, field]) => field.required && (entry[key] ?? undefined) === undefined,
      );
      if (missing.length > 0)
        report(
          [section, id],
          `needs ${listOf(
            missing.map(([key]) => key),
            'and',
          )}`,
        );
      for (const [key, field] of fields)
        entity[key] = linkField(entry[key] ?? undefined, field, [section, id, key], entity);
      if ('name' in entity) entity.name ??= id;
    }
  }

  for (const section of SECTIONS) {
    if (basis && !outdated?.has(section)) tables[section] = basis.tables[section];
    else linkSection(section);
  }
  if (problems.length > 0) throw new InputError(problems);
  return tables as unknown as Tables;
}
