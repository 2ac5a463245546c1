import { z } from 'zod';
import { quote, suggest } from '../../text/suggest.js';
import { marketPatchSchema } from '../../market/schema.js';
import { writeMarket } from '../../market/write.js';
import { changeMarket } from '../market-changes.js';
import { viewOfParty } from '../party-view.js';
import { ControlError, route } from '../route.js';
import { partyView, userView } from '../views.js';
import type { UserView } from '../views.js';

/** The one password that is no secret, since the manual prints it. */
const STOCK_PASSWORD = 'Passw0rd!';

// Only text is dropped, since an entry may have the id `password`.
const withoutPasswords = (key: string, value: unknown): unknown =>
  key === 'password' && typeof value === 'string' ? undefined : value;

export const marketRoutes = [
  route({
    method: 'GET',
    path: '/market',
    summary: 'The market in force, in the shape of a market file and without its passwords',
    response: z.record(z.string(), z.record(z.string(), z.looseObject({}))),
    handle({ sandbox, reply }) {
      reply.type('application/json; charset=utf-8');
      return JSON.stringify(sandbox.market.file, withoutPasswords);
    },
  }),
  route({
    method: 'GET',
    path: '/market.yaml',
    summary: 'The market in force as a file for --market, with its passwords',
    response: 'application/yaml',
    handle({ sandbox, reply }) {
      reply
        .type('application/yaml; charset=utf-8')
        .header('Content-Disposition', 'attachment; filename="market.yaml"');
      return writeMarket(sandbox.market.file);
    },
  }),
  route({
    method: 'PATCH',
    path: '/market',
    summary: "Changes the market until a reset. null removes. Passwords must meet eSett's rules",
    body: marketPatchSchema,
    status: 204,
    handle: ({ sandbox, body }) => changeMarket(sandbox, body),
  }),
  route({
    method: 'GET',
    path: '/users',
    summary: 'The logins of the Online Service',
    response: z.array(userView),
    handle: ({ sandbox }): UserView[] =>
      sandbox.market.all('users').map(({ id, parties, externalInterface, password }) => ({
        id,
        parties: parties.map((party) => party.id),
        externalInterface,
        password: password === STOCK_PASSWORD ? password : undefined,
      })),
  }),
  route({
    method: 'GET',
    path: '/parties/{id}',
    summary: "A party's dated roles and relations, and what they let it read",
    response: partyView,
    handle({ sandbox: { market }, params: { id } }) {
      const party = market.get('parties', id);
      if (party) return viewOfParty(market, party);
      const ids = market.all('parties').map((it) => it.id);
      throw new ControlError(404, `There is no party ${quote(id)}. ${suggest(id, ids)}`);
    },
  }),
];
