import { setTimeout as sleep } from 'node:timers/promises';
import { ESETT, ISR } from '../../../codes/codes.js';
import type { Fields } from '../../../documents/model.js';
import type { Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import type { PackageCode } from '../../../market/packages.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { dateOf } from '../../../time/cet.js';
import type { Day } from '../../../time/cet.js';
import { lengthOf } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { TimeSlice } from '../../../time/time-slice.js';
import { fileStem, newDocumentId, outgoingChannel } from '../outbound/send.js';
import { packagesAt } from './calendar.js';
import { planPackage } from './plan.js';
import type { PlannedDocument } from './plan.js';
import { splitSeries, writeFile } from './split.js';

// A round sends the packages of the days that have fallen due. The spans here count days.

/** A jump of the clock sends the packages of at most this many days. Large ones get fewer, and always one. */
const MAX_DAYS = 7;
const MAX_VALUES = 500_000;
const POLL_MS = 50;

interface Subscription {
  party: Party;
  code: PackageCode;
}

export interface PackageFile {
  /** Files come in the order of their keys. */
  key: string;
  message: OutgoingMessage;
}

const keyOf = ({ party, code }: Subscription): string => `${party.id} ${code} `;

function subscriptionsOf(market: Market): Subscription[] {
  return market
    .all('parties')
    .flatMap((party) => [...new Set(party.packages)].map((code) => ({ party, code })))
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** The latest of the days that are `due`. Each package repeats 13 days of the last, so little is lost. */
export async function daysToSend(sandbox: Sandbox, due: Span): Promise<Span> {
  if (lengthOf(due) === 1) return due;
  const timeSlice = new TimeSlice();
  let values = 0;
  for (const { party, code } of subscriptionsOf(sandbox.market)) {
    for (const { valueCount } of planPackage(sandbox, party, code, due.to - 1)) values += valueCount;
    if (timeSlice.isOver) await timeSlice.yield();
  }
  const days = Math.max(1, Math.min(MAX_DAYS, Math.floor(MAX_VALUES / values)));
  return { from: Math.max(due.from, due.to - days), to: due.to };
}

async function* messagesOf(
  { scenario: { quirks, limits } }: Sandbox,
  { party, code }: Subscription,
  day: Day,
  planned: PlannedDocument,
): AsyncIterable<OutgoingMessage> {
  const { dataFlow, format, role, interval } = planned;
  const time = packagesAt(day);
  const { header, series } = await planned.read();
  const addressing = { created: new Date(time), sender: ESETT, senderRole: ISR, receiver: party, interval };
  const headerOf = (id: string): Fields => ({
    ...format.header({ ...addressing, id, receiverRole: role }),
    ...header,
  });
  const whole = { header: headerOf(newDocumentId()), series };
  const parts = await splitSeries(format, whole, quirks, limits.packageBytes);
  for (const [index, part] of parts.entries()) {
    const id = newDocumentId();
    yield {
      id,
      time,
      party: party.id,
      dataFlow,
      fileName: `${fileStem(time, dataFlow, party.code, id)}.xml`,
      content: await writeFile(format, { header: headerOf(id), series: part }, quirks),
      channel: outgoingChannel(party),
      package: { code, part: index + 1, parts: parts.length },
    };
  }
}

/** The files of some days that come after `lastFile`. Each is written only when it is asked for. */
export async function* filesOf(sandbox: Sandbox, days: Span, lastFile = ''): AsyncIterable<PackageFile> {
  const timeSlice = new TimeSlice();
  for (let day = days.from; day < days.to; day++) {
    for (const { party: earlier, code } of subscriptionsOf(sandbox.market)) {
      if (timeSlice.isOver) await timeSlice.yield();
      // The market may have changed while the last file was written.
      const party = sandbox.market.get('parties', earlier.id);
      if (!party?.packages?.includes(code)) continue;
      for (const planned of planPackage(sandbox, party, code, day)) {
        const stem = `${dateOf(day)} ${keyOf({ party, code })}${planned.key} `;
        if (stem < lastFile && !lastFile.startsWith(stem)) continue;
        for await (const message of messagesOf(sandbox, { party, code }, day, planned)) {
          const key = stem + String(message.package?.part).padStart(6, '0');
          if (key > lastFile) yield { key, message };
        }
      }
    }
  }
}

/** Holds a file back while it would push out one that is on its way to a party's server. Retries end, so this does. */
export async function waitForRoom(
  { mailboxes }: Sandbox,
  message: OutgoingMessage,
  isOver: () => boolean,
): Promise<void> {
  while (!isOver() && mailboxes.wouldDropUndelivered(message)) await sleep(POLL_MS);
}
