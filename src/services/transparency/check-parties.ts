import type { Block } from '../../documents/model.js';
import { listOf, quote } from '../../text/suggest.js';
import { TSO } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import { hasAlternativeCode, hasCode } from '../../market/market.js';
import type { Market } from '../../market/market.js';
import * as at from './names.js';
import type { Review } from './review.js';
import { offsetOf, textOf } from './table.js';

/** The one of `tsos` that a document names as its sender. */
export function senderAmong(tsos: readonly Party[], header: Block | undefined): Party | undefined {
  const { text = '', codingScheme = '' } = header?.values[at.SENDER] ?? {};
  const code = { code: text, codingScheme };
  return tsos.find((tso) => hasCode(tso, code) || hasAlternativeCode(tso, code));
}

export function checkSender(header: Block, tsos: readonly Party[], review: Review): void {
  const [sender, subject] = [at.SENDER, at.SUBJECT].map((name) => textOf(header, name));
  if (sender && !senderAmong(tsos, header)) {
    const text = `${at.SENDER} is ${quote(sender)}. It must be the EIC of the TSO that submits.`;
    const advice = `Use ${listOf(tsos.map(({ id, code }) => `${code} (${id})`))}.`;
    review.object('sender', text, offsetOf(header, at.SENDER), advice);
  }
  if (sender && subject && subject !== sender)
    review.object(
      'sender',
      `${at.SUBJECT} is ${quote(subject)}. It must be the sender's EIC.`,
      offsetOf(header, at.SUBJECT),
    );
}

/** The market knows bidding zones alone, so a control area or a region passes. A MOL responsible spans TSOs. */
export function checkArea(market: Market, header: Block, name: string, sender: Party, review: Review): void {
  const code = textOf(header, name) ?? '';
  const mba = market.byCode('mbas', { code, codingScheme: 'A01' });
  if (!mba || mba.tso === sender || textOf(header, at.SENDER_ROLE) !== TSO) return;
  const text = `${name} is ${quote(code)}. It must be an area that the sender covers.`;
  review.object('domain', text, offsetOf(header, name), `${mba.id} belongs to ${mba.tso.id}.`);
}
