import { FLOWS } from '../services/infs/flows/index.js';
import { offersFor } from '../services/infs/select.js';
import type { Entity, Party } from '../market/entities.js';
import { FIELDS, SECTIONS } from '../market/fields.js';
import type { Field } from '../market/fields.js';
import type { Market } from '../market/market.js';
import { datesOf } from '../market/dates.js';
import { clip, common, hull } from '../time/span.js';
import type { Span } from '../time/span.js';
import { spansOf } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import type { PartyView } from './views.js';

function spansNaming(party: Party, entity: Entity, key: string, { kind }: Field): Span[] {
  const value: unknown = Reflect.get(entity, key);
  if (kind === 'relation') return common(spansOf(value as Timeline<Party>, party), entity.validity);
  return value === party ? [...entity.validity] : [];
}

function relationsOf(market: Market, party: Party): PartyView['relations'] {
  return SECTIONS.flatMap((section) =>
    market.within(section, party).flatMap((entity) =>
      Object.entries<Field>(FIELDS[section]).flatMap(([key, field]) =>
        spansNaming(party, entity, key, field).map((span) => ({
          section,
          id: entity.id,
          key,
          ...datesOf(span),
        })),
      ),
    ),
  );
}

function flowsOf(market: Market, party: Party): PartyView['flows'] {
  return FLOWS.flatMap((flow) =>
    flow.roles.flatMap((role) => {
      const held = spansOf(party.roles, role);
      if (held.length === 0) return [];
      if (!('offers' in flow)) return [{ code: flow.code, role, ...datesOf(hull(held)) }];
      const offers = offersFor(market, flow, party, role).filter(({ span }) => clip(held, span).length > 0);
      const spans = offers.flatMap(({ span }) => clip(held, span));
      const series = new Set(offers.map(({ id }) => id)).size;
      return [{ code: flow.code, role, series, ...(series > 0 && datesOf(hull(spans))) }];
    }),
  );
}

/** A party with all that decides what it may read. */
export function viewOfParty(market: Market, party: Party): PartyView {
  const { id, name, code, codingScheme, roles } = party;
  return {
    id,
    name,
    code,
    codingScheme: codingScheme as PartyView['codingScheme'],
    roles: roles.map(({ value, ...span }) => ({ role: value, ...datesOf(span) })),
    relations: relationsOf(market, party),
    flows: flowsOf(market, party),
  };
}
