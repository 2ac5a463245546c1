import { InputError } from '../input/input-error.js';
import type { Problem } from '../input/input-error.js';
import type { Path, Source } from '../input/source.js';
import { overlaps } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import { slices, valueAt } from '../time/timeline.js';
import type { Dated } from '../time/timeline.js';
import { describeCode, describeRole } from '../codes/codes.js';
import type { Code } from '../codes/codes.js';
import { CODED_SECTIONS } from './entities.js';
import type { CodedSection, Entity, Mga, Section, Sections } from './entities.js';
import { withName } from '../codes/naming.js';
import { listOf } from '../text/suggest.js';
import { PACKAGE_CODES, PACKAGE_ROLES, rolesForPackage } from './packages.js';
import { reasonMismatch } from './reserves.js';
import { ROUNDED, isRounded } from './rounded-code.js';

/** What the checks need of a market. It runs them while it is being made. */
interface Lookup {
  all<S extends Section>(section: S): readonly Sections[S][];
  byCode<S extends CodedSection>(section: S, code: Code): Sections[S] | undefined;
  within<S extends Section>(section: S, owner: Entity): readonly Sections[S][];
}

type Report = (path: Path, message: string) => void;

const pair = (a: Entity, b: Entity): string => [a.id, b.id].sort().join(' ');

type Identity = (string | undefined)[];

/** What a report names to tell the series of a section apart. Two entries may not share it at one time. */
const IDENTITIES: { [S in Section]?: (entity: Sections[S], at: Quarter) => Identity } = {
  rbrs: ({ retailer, mga }) => [retailer.id, mga.id],
  consumption: (it) => [it.mga.id, it.party.id, it.settlementMethod, it.businessType, it.assetType],
  mergedProduction: (it, at) => [
    valueAt(it.mga, at)?.id,
    it.retailer.at(0)?.value.id,
    valueAt(it.assetType, at),
    valueAt(it.productionType, at),
  ],
  activatedReserves: (it) => [it.regulationObject.id, it.businessType, it.reasonCode, it.secondReasonCode],
  exchanges: ({ inMga, outMga }) => [pair(inMga, outMga)],
  exchangeTrades: ({ exchange }) => [exchange.id],
  bilateralTrades: (it) => [
    it.mba.id,
    it.agreementId,
    it.agreementId === '1' ? pair(it.inParty, it.outParty) : '',
  ],
  pxTrades: ({ mba, party, processType }) => [mba.id, party.id, processType],
  fees: ({ country }) => [country],
  banks: ({ bic }) => [bic],
};

/** The spans in which an entry is valid and keeps one identity. */
function spansOfIdentity(entity: Sections[Section]): readonly Span[] {
  if (!('productionType' in entity)) return entity.validity;
  const { mga, assetType, productionType } = entity;
  return slices(entity.validity, { mga, assetType, productionType }).map(({ span }) => span);
}

function checkIdentities<S extends Section>(market: Lookup, section: S, report: Report): void {
  const seen = new Map<string, Dated<Entity>[]>();
  for (const entity of market.all(section)) {
    const own = spansOfIdentity(entity).map(({ from, to }) => {
      const identity = IDENTITIES[section]?.(entity, from).join('/') ?? '';
      const step = { from, to, value: entity };
      // An entry's own periods never overlap, so they are held against those of earlier entries alone.
      return { identity, step, twin: seen.get(identity)?.find((other) => overlaps(other, step))?.value };
    });
    for (const { identity, step } of own) if (!seen.get(identity)?.push(step)) seen.set(identity, [step]);
    const twin = own.find((it) => it.twin)?.twin;
    if (twin)
      report([section, entity.id], `describes the same thing as "${twin.id}". Change that entry instead`);
  }
}

function checkCodes(market: Lookup, section: CodedSection, report: Report): void {
  for (const entity of market.all(section)) {
    const first = market.byCode(section, entity);
    if (!first || first === entity || ('actsFor' in entity && entity.actsFor)) continue;
    // The codes of one country start alike, so rounding makes them the same.
    const cause = isRounded(entity.code) ? `. It ${ROUNDED}` : '';
    // Either of the two may be the one that the user wrote.
    for (const [a, b] of [
      [first, entity],
      [entity, first],
    ]) {
      report([section, a.id, 'code'], `${describeCode(a)} is also the code of "${b.id}"${cause}`);
    }
  }
}

function checkParties(market: Lookup, report: Report): void {
  for (const { id, alternativeCode, alternativeCodingScheme, channels = {} } of market.all('parties')) {
    if (!alternativeCode !== !alternativeCodingScheme) {
      report(['parties', id], 'needs both alternativeCode and alternativeCodingScheme, or neither');
    }
    for (const channel of ['webservice', 'sftp', 'amqp'] as const) {
      if (!channels[channel]?.username !== !channels[channel]?.password) {
        report(['parties', id, 'channels', channel], 'needs both username and password, or neither');
      }
    }
    const { preferred } = channels;
    if (preferred && preferred !== 'amqp' && !channels[preferred]?.outgoing) {
      report(
        ['parties', id, 'channels', 'preferred'],
        `needs ${preferred}.outgoing, to say where to deliver`,
      );
    }
  }
}

function checkPackages(market: Lookup, report: Report): void {
  for (const party of market.all('parties')) {
    party.packages?.forEach((code, index) => {
      if (rolesForPackage(party, code).length > 0) return;
      const open = PACKAGE_CODES.filter((it) => rolesForPackage(party, it).length > 0);
      const advice =
        open.length > 0 ? `It can have ${listOf(open, 'and')}` : 'Only BRPs, BSPs and DSOs get data packages';
      report(
        ['parties', party.id, 'packages', index],
        `${withName('dataPackage', code)} is for the role ${listOf(PACKAGE_ROLES[code].map(describeRole))}, which "${party.id}" does not have. ${advice}`,
      );
    });
  }
}

function checkTrades(market: Lookup, report: Report): void {
  for (const { id, inParty, outParty, agreementId } of market.all('bilateralTrades')) {
    const path = ['bilateralTrades', id];
    if (inParty === outParty) report(path, 'needs two different parties');
    const role = agreementId === '1' ? 'A08' : 'A12';
    if (![inParty, outParty].every((party) => party.roles.some(({ value }) => value === role))) {
      report(
        path,
        'must be between two BRPs, or else between two retailers with an agreementId other than 1',
      );
    }
  }
  for (const { id, neighbour, externalArea } of market.all('borders')) {
    if (!neighbour === !externalArea) report(['borders', id], 'needs either neighbour or externalArea');
  }
  for (const section of ['activatedReserves', 'capacityReserves'] as const) {
    for (const reserve of market.all(section)) {
      const second = 'secondReasonCode' in reserve ? reserve.secondReasonCode : undefined;
      const mismatch = reasonMismatch(reserve.businessType, reserve.reasonCode, second);
      if (mismatch) report([section, reserve.id, 'reasonCode'], mismatch);
    }
  }
}

/** An exchange without averageMw is worked out from the others of its MGA, so these may not form a ring. */
function checkExchanges(market: Lookup, report: Report): void {
  const done = new Set<Mga>();
  const visit = (mga: Mga, trail: Mga[]): void => {
    if (done.has(mga)) return;
    for (const { id, inMga, outMga, averageMw } of market.within('exchanges', mga)) {
      if (inMga === outMga) report(['exchanges', id], 'needs two different MGAs');
      else if (outMga !== mga || averageMw !== undefined) continue;
      else if (trail.includes(inMga))
        report(
          ['exchanges', id],
          'closes a ring of exchanges that have no averageMw. Give one of them an averageMw',
        );
      else visit(inMga, [...trail, inMga]);
    }
    done.add(mga);
  };
  for (const mga of market.all('mgas')) visit(mga, [mga]);
}

/** Checks what no single key can show. The checks that grow with a market look only at the `changed` sections. */
export function checkConsistency(market: Lookup, source: Source, changed: readonly Section[]): void {
  const problems: Problem[] = [];
  const report: Report = (path, message) => {
    if (problems.length < 20) problems.push(source.problem(path, message));
  };
  for (const section of Object.keys(IDENTITIES) as Section[])
    if (changed.includes(section)) checkIdentities(market, section, report);
  for (const section of CODED_SECTIONS) if (changed.includes(section)) checkCodes(market, section, report);
  for (const check of [checkParties, checkPackages, checkTrades, checkExchanges]) check(market, report);
  if (problems.length > 0) throw new InputError(problems);
}
