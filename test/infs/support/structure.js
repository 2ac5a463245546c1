// The market structure, read from its files without the mock's help.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT, folder } from '../../support/mock.js';
import { startUnlimited } from './ask.js';
import { midnight } from './time.js';
import { warmCli } from '../../support/warm-cli.js';

const SEED = readFileSync(join(ROOT, 'seed', 'default.yaml'), 'utf8');

const instants = new Map();
const instantOf = (date) => instants.get(date) ?? instants.set(date, midnight(date)).get(date);

export const isValid = ({ from, to }, time) =>
  (!from || instantOf(from) <= time) && (!to || time < instantOf(to));

/** The id that a relation has at a time. It is one id, or a list of dated ones. */
export const at = (relation, time) =>
  Array.isArray(relation) ? relation.find((step) => isValid(step, time))?.id : relation;

export class Structure {
  #sections = {};

  /** The default market, and the market files that extend it. */
  constructor(...texts) {
    for (const text of [SEED, ...texts]) {
      for (const [section, entries] of Object.entries(parse(text))) {
        if (section === 'extends') continue;
        this.#sections[section] ??= {};
        for (const [id, entry] of Object.entries(entries)) this.#sections[section][id] = { id, ...entry };
      }
    }
    for (const party of this.all('parties').filter(({ actsFor }) => actsFor)) {
      const { code, codingScheme } = this.get('parties', party.actsFor);
      Object.assign(party, { code, codingScheme });
    }
    const dates = [SEED, ...texts].join().matchAll(/(?:from|to): '?(\d{4}-\d\d-\d\d)/g);
    /** The times at which something begins or ends. */
    this.changes = [...new Set(Array.from(dates, ([, date]) => instantOf(date)))];
  }

  all(section, time) {
    return Object.values(this.#sections[section]).filter((it) => time === undefined || isValid(it, time));
  }

  get(section, id) {
    return this.#sections[section][id];
  }

  byCode(section, code) {
    return this.all(section).find((it) => it.code === code);
  }

  withRole(role) {
    return this.all('parties').filter(({ roles }) => roles.includes(role));
  }

  isRetailer(party) {
    return this.get('parties', party).roles.includes('A12');
  }

  /** A retailer's BRP for `consumption` or `production` in an MGA. */
  rbr(retailer, mga, type, time) {
    return at(this.all('rbrs', time).find((it) => it.retailer === retailer && it.mga === mga)?.[type], time);
  }

  /** The BRP that a party's trades in an MBA settle to. */
  tradingBrp(party, mba, time) {
    if (!this.isRetailer(party)) return party;
    return this.all('mgas', time)
      .filter((mga) => at(mga.mba, time) === mba)
      .map((mga) => this.rbr(party, mga.id, 'consumption', time))
      .find(Boolean);
  }
}

export const defaultMarket = async (t) => ({ mock: await startUnlimited(t), market: new Structure() });

export async function generatedMarket(t) {
  const { stdout } = await warmCli(['market', '--brps', '4', '--mgas', '12']);
  const file = join(folder(t, { 'market.yaml': stdout }), 'market.yaml');
  return { mock: await startUnlimited(t, { market: file }), market: new Structure(stdout) };
}
