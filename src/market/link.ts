import { InputError } from '../input/input-error.js';
import type { Problem } from '../input/input-error.js';
import type { Path, Source } from '../input/source.js';
import { listOf, suggest } from '../text/suggest.js';
import { formatQuarter } from '../time/iso.js';
import { ALWAYS, isEmpty, overlaps, subtract } from '../time/span.js';
import type { Span } from '../time/span.js';
import { withoutGaps } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import { describeRole } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import { readTimeline, readValidity, spanOf } from './dates.js';
import type { Dates } from './dates.js';
import type { Entity, Party, Section, Tables } from './entities.js';
import { FIELDS, SECTIONS } from './fields.js';
import type { Field } from './fields.js';
import type { Entry, MarketFile } from './market-file.js';

const MAX_PROBLEMS = 20;

type Reference = Extract<Field, { section: Section }>;

/** Turns the ids and dates of a market file into references and spans. */
export function link(source: Source<MarketFile>): Tables {
  const problems: Problem[] = [];
  const tables = {} as Record<Section, Map<string, Entity & Entry>>;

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
    const target = tables[section].get(id);
    if (!target)
      report(path, `"${id}" is not in ${section}. ${suggest(id, [...tables[section].keys()])}`, [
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

  function linkValidity(entry: Entry, path: Path): Span[] {
    dated(entry, path);
    checkDatedList(entry.periods, [...path, 'periods']);
    return readValidity(entry);
  }

  function linkTimeline(written: unknown, field: Field, path: Path, { validity }: Entity): Timeline<unknown> {
    checkDatedList(written, path);
    const timeline = readTimeline(written, field).map((step, index) => {
      const place = Array.isArray(written) ? [...path, index, 'id'] : path;
      return 'section' in field ? { ...step, value: resolve(step.value as string, field, place) } : step;
    });
    if (!field.continuous || !Array.isArray(written)) return timeline;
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

  for (const section of SECTIONS) {
    const entries = Object.entries(source.data[section] ?? {}).filter(([, entry]) => entry);
    const fields = Object.entries<Field>(FIELDS[section]);
    // Entities exist before they are filled in, since a party can refer to a later party.
    const table = (tables[section] = new Map<string, Entity & Entry>());
    for (const [id, entry] of entries) table.set(id, { id, validity: linkValidity(entry, [section, id]) });
    for (const [id, written] of entries) {
      const dso = typeof written.actsFor === 'string' ? source.data.parties?.[written.actsFor] : undefined;
      const entry = dso ? { code: dso.code, codingScheme: dso.codingScheme, ...written } : written;
      const entity = table.get(id) as Entity & Entry;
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
  if (problems.length > 0) throw new InputError(problems);
  return tables as unknown as Tables;
}
