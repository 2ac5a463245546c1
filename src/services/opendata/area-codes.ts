import type { Exchange } from '../../exchange/exchange.js';
import type { Mba } from '../../market/entities.js';
import { quote } from '../../text/suggest.js';
import { refuseAsEmpty } from './route.js';

/** Open Data has underscores for the hyphens in the codes of FI and NO1 to NO4, but not in Denmark's. */
export const publicCodeOf = ({ code }: Mba): string =>
  /^10Y(FI|NO)-/.test(code) ? code.replaceAll('-', '_') : code;

/** The area that a code stands for, however its hyphens are written. */
const mbaWithCode = (mbas: readonly Mba[], code: string): Mba | undefined =>
  mbas.find((it) => it.code === code || publicCodeOf(it) === code);

function adviceOn(mbas: readonly Mba[], code: string): string {
  if (code.includes(',')) return 'Repeat the parameter for each area: mba=...&mba=...';
  const plain = (it: string): string => it.trim().toUpperCase().replaceAll('_', '-');
  const meant = mbas.find((it) => [it.id, it.name, it.code].map(plain).includes(plain(code)));
  return meant ? `Ask for ${meant.name} as ${publicCodeOf(meant)}.` : 'MBAOptions lists the codes.';
}

/** The areas that were asked for, each once and in the market's order. */
export function resolveMbas(codes: readonly string[], exchange: Exchange): Mba[] {
  const mbas = exchange.sandbox.market.all('mbas');
  const wanted = new Set<Mba>();
  const unknown: string[] = [];
  for (const code of new Set(codes)) {
    const mba = mbaWithCode(mbas, code);
    if (!mba) {
      unknown.push(`No market balance area has the code ${quote(code)}. ${adviceOn(mbas, code)}`);
      continue;
    }
    wanted.add(mba);
    if (code !== publicCodeOf(mba))
      exchange.addFinding(
        'hyphens-in-area-code',
        `Open Data spells the code of ${mba.name} as ${publicCodeOf(mba)}. It is not known whether eSett takes hyphens.`,
      );
  }
  for (const message of unknown) exchange.addFinding('unknown-area', message);
  if (wanted.size === 0) refuseAsEmpty(unknown[0]);
  return mbas.filter((mba) => wanted.has(mba));
}
