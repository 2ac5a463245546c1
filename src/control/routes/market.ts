import * as z from 'zod';
import { boolean, mapping } from '../../input/validate.js';
import { expandCsv } from '../../market/csv/read.js';
import { ownUsers } from '../../market/logins.js';
import { marketPatchSchema } from '../../market/schema.js';
import { writeMarket } from '../../market/write.js';
import { changeMarket } from '../market-changes.js';
import { viewOfParty } from '../party-view.js';
import type { ControlApi } from '../route.js';
import { NO_CONTENT, textResponse, yamlBody } from '../schemas.js';
import { partyView, userView } from '../views.js';
import type { UserView } from '../views.js';
import { findParty } from './find-party.js';

/** The one password that is no secret, since the manual prints it. */
const STOCK_PASSWORD = 'Passw0rd!';

// Only text is dropped, since an entry may have the id `password`.
const withoutPasswords = (key: string, value: unknown): unknown =>
  key === 'password' && typeof value === 'string' ? undefined : value;

export function marketRoutes(api: ControlApi): void {
  api.get(
    '/market',
    {
      schema: {
        summary: 'The market in force, in the shape of a market file and without its passwords',
        response: { 200: z.record(z.string(), z.record(z.string(), z.looseObject({}))) },
      },
    },
    ({ sandbox }, reply) => {
      reply.type('application/json; charset=utf-8');
      return JSON.stringify(sandbox.market.file, withoutPasswords);
    },
  );

  api.get(
    '/market.yaml',
    {
      schema: {
        summary: 'The market in force as a file for --market, with its passwords',
        response: { 200: textResponse('application/yaml') },
      },
    },
    ({ sandbox }, reply) => {
      reply
        .type('application/yaml; charset=utf-8')
        .header('Content-Disposition', 'attachment; filename="market.yaml"');
      return writeMarket(sandbox.market.file);
    },
  );

  api.patch(
    '/market',
    {
      schema: {
        summary: "Changes the market until a reset. null removes. Passwords must meet eSett's rules",
        body: yamlBody(marketPatchSchema),
        response: { 204: NO_CONTENT },
      },
    },
    ({ sandbox, body }, reply) => {
      changeMarket(sandbox, expandCsv(body, ['extends', 'balance']));
      return reply.code(204).send();
    },
  );

  api.get(
    '/users',
    {
      schema: {
        summary: 'The logins of the Online Service',
        querystring: mapping({
          ownFirst: boolean().describe('Lists your own logins before the stock ones.'),
        }).partial(),
        response: { 200: z.array(userView) },
      },
    },
    ({ sandbox: { market }, query }): UserView[] =>
      [...new Set([...(query.ownFirst ? ownUsers(market) : []), ...market.all('users')])].map(
        ({ id, parties, externalInterface, password }) => ({
          id,
          parties: parties.map((party) => party.id),
          externalInterface,
          password: password === STOCK_PASSWORD ? password : undefined,
        }),
      ),
  );

  api.get(
    '/parties/:id',
    {
      schema: {
        summary: "A party's dated roles and relations, and what they let it read",
        params: z.object({ id: z.string() }),
        response: { 200: partyView },
      },
    },
    ({ sandbox: { market }, params: { id } }) => viewOfParty(market, findParty(market, id)),
  );
}
