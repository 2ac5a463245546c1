// The series that exist at a time, and who may see each, from the "Accessible by" rows of the guide.
// `to` names the parties, `shows` the elements that tell a series apart, and `filters` its request attributes.
import { at, isValid } from './structure.js';
import { BSP_GO_LIVE, GO_LIVE, INTRADAY_AUCTIONS, SINGLE_BALANCE } from './time.js';

const UP_AND_DOWN = ['A01', 'A02'];

function grantsAt(market, time) {
  const all = (section) => market.all(section, time);
  const now = (relation) => at(relation, time);
  const [party, mba, mga, object] = ['parties', 'mbas', 'mgas', 'regulationObjects'].map(
    (section) => (id) => market.get(section, now(id)),
  );
  const exists = (...entities) => entities.every((it) => isValid(it, time));
  const inMba = (section) => all(section).filter((it) => exists(mba(it.mba)));
  const inMga = (section) => all(section).filter((it) => exists(mga(it.mga)));
  const rbr = (retailer, area, type) => party(market.rbr(now(retailer), area, type, time));
  const trader = (id, area) => party(market.tradingBrp(id, area, time));
  const retailerOf = (id) => (market.isRetailer(id) ? party(id) : undefined);
  const meters = (area) => [party(mga(area).dso), party(mga(area).datahub)];
  const holder = (it) => party(time < BSP_GO_LIVE ? it.brp : it.bsp);
  const isMinor = (it) => it.productionType === 'Z02';

  const flows = {
    ACR: () =>
      all('activatedReserves').flatMap((it) => {
        const own = object(it.regulationObject);
        const reasons = [it.reasonCode, it.secondReasonCode].filter(Boolean);
        const area = mba(own.mba);
        return (exists(own, area) ? UP_AND_DOWN : []).map((Direction) => ({
          to: [holder(own)],
          shows: {
            TenderingParty: holder(own),
            ConnectingArea: area,
            ReserveObject: own,
            Direction,
            reasons,
          },
          filters: { BusinessType: it.businessType, ReasonCode: reasons, RegulationObject: own, MBA: area },
        }));
      }),

    CRE: () =>
      inMba('capacityReserves').flatMap((it) =>
        (({ Z40: ['A03'], Z56: ['A01'] })[it.reasonCode] ?? UP_AND_DOWN).map((Direction) => ({
          to: [holder(it)],
          shows: {
            TenderingParty: holder(it),
            ConnectingArea: mba(it.mba),
            Direction,
            reasons: [it.reasonCode],
          },
          filters: { BusinessType: it.businessType, ReasonCode: it.reasonCode, MBA: mba(it.mba) },
        })),
      ),

    MPR: () =>
      inMga('mergedProduction').map((it) => {
        const brp = rbr(
          it.retailer,
          it.mga,
          isMinor(it) && time < SINGLE_BALANCE ? 'consumption' : 'production',
        );
        const kind = { AssetType: it.assetType, ProductionType: it.productionType ?? 'Z01' };
        return {
          to: [brp, party(it.retailer), ...meters(it.mga)],
          shows: {
            BalanceResponsibleInvolvedEnergyParty: brp,
            BalanceSupplierInvolvedEnergyParty: party(it.retailer),
            MeteringGridAreaUsedDomainLocation: mga(it.mga),
            ...kind,
          },
          filters: { PartyRE: party(it.retailer), MGA: mga(it.mga), ...kind },
        };
      }),

    BIT: () =>
      inMba('bilateralTrades').map(({ inParty, outParty, mba: area, agreementId }) => {
        const [InBRP, OutBRP] = [trader(inParty, area), trader(outParty, area)];
        return {
          to: [InBRP, OutBRP, party(inParty), party(outParty)],
          shows: {
            InArea: mba(area),
            InParty: InBRP,
            OutParty: OutBRP,
            CapacityAgreementIdentification: agreementId,
          },
          filters: { InBRP, OutBRP, AgreementID: agreementId ?? '1', MBA: mba(area) },
        };
      }),

    PXT: () =>
      inMba('pxTrades').map(({ party: id, mba: area, processType = 'A01' }) => ({
        to: [party(id), trader(id, area), ...market.withRole('A11')],
        shows: {
          InArea: mba(area),
          InParty: retailerOf(id),
          BusinessType: processType === 'Z15' ? 'A06' : 'A08',
        },
        filters: {
          ProcessType: processType,
          PartyBRP: trader(id, area),
          PartyRE: retailerOf(id),
          MBA: mba(area),
        },
      })),

    PXF: () =>
      all('borders').flatMap((it) => {
        const ends = [mba(it.mba), mba(it.neighbour) ?? market.get('externalAreas', it.externalArea)];
        const internal = time < INTRADAY_AUCTIONS ? ['A01', 'A19'] : ['A01', 'A02', 'A19'];
        const types = it.externalArea ? ['A06'] : it.directCurrent ? ['B67', 'B68'] : ['A66'];
        return (exists(...ends) ? [ends, ends.toReversed()] : []).flatMap(([InArea, OutArea]) =>
          (it.externalArea ? ['Z15'] : internal).flatMap((ProcessType) =>
            types.map((BusinessType) => ({
              to: [party(it.brp), ...market.withRole('A11'), ...ends.map(({ tso }) => party(tso))],
              shows: { InArea, OutArea, BusinessType },
              filters: { ProcessType, InArea, OutArea },
            })),
          ),
        );
      }),
    PXP_TSO: () => flows.PXF(),

    MGX: () =>
      all('exchanges')
        .filter((it) => exists(mga(it.inMga), mga(it.outMga)))
        .flatMap((it) =>
          [it.inMga, it.outMga].map((own) => ({
            to: meters(own).filter((meter) => own === it.inMga || !meters(it.inMga).includes(meter)),
            shows: {
              MeteringGridAreaUsedDomainLocation: mga(own),
              InAreaUsedDomainLocation: mga(it.inMga),
              OutAreaUsedDomainLocation: mga(it.outMga),
            },
            filters: { InMGA: mga(it.inMga), OutMGA: mga(it.outMga) },
          })),
        ),

    MGT: () =>
      all('exchangeTrades').map(({ exchange, inRetailer, outRetailer }) => {
        const { inMga: into, outMga: from } = market.get('exchanges', exchange);
        const [InRE, OutRE, InMGA, OutMGA] = [party(inRetailer), party(outRetailer), mga(into), mga(from)];
        return {
          to: [InRE, OutRE, rbr(inRetailer, into, 'consumption'), rbr(outRetailer, from, 'consumption')],
          shows: { InArea: InMGA, OutArea: OutMGA, InParty: InRE, OutParty: OutRE },
          filters: { InRE, OutRE, InMGA, OutMGA },
        };
      }),

    REC: () =>
      inMga('consumption').map((it) => {
        const retailer = retailerOf(it.party);
        const type = it.businessType === 'A07' ? 'production' : 'consumption';
        const brp = retailer ? rbr(it.party, it.mga, type) : party(it.party);
        const kind = {
          SettlementMethodType: it.settlementMethod ?? 'E02',
          BusinessType: it.businessType ?? 'A04',
        };
        return {
          to: [brp, retailer, ...meters(it.mga)],
          shows: {
            BalanceResponsibleInvolvedEnergyParty: brp,
            BalanceSupplierInvolvedEnergyParty: retailer,
            MeteringGridAreaUsedDomainLocation: mga(it.mga),
            ...kind,
          },
          filters: { PartyBRP: brp, PartyRE: retailer, MGA: mga(it.mga), AssetType: it.assetType, ...kind },
        };
      }),

    RPM: () =>
      inMga('productionUnits').map((it) => ({
        to: [
          rbr(it.retailer, it.mga, isMinor(it) ? 'consumption' : 'production'),
          party(it.retailer),
          ...meters(it.mga),
        ],
        shows: { MeteringPointUsedDomainLocation: it },
        filters: { ProductionUnit: it },
      })),

    PRP: () =>
      inMba('regulationObjects').map((it) => ({
        to: [party(it.brp)],
        shows: { ConnectingArea: mba(it.mba), ResourceObject: it, ResourceProvider: party(it.brp) },
        filters: { RegulationObject: it, MBA: mba(it.mba) },
      })),

    IBA: () =>
      flows.PRP().flatMap(({ to, filters }) =>
        UP_AND_DOWN.map((Direction) => ({
          to,
          shows: {
            TenderingParty: to[0],
            ConnectingArea: filters.MBA,
            ReserveObject: filters.RegulationObject,
            Direction,
          },
          filters,
        })),
      ),

    MIM: () =>
      all('mgas')
        .filter((it) => now(it.imbalanceRetailer))
        .map((it) => {
          const brp = rbr(it.imbalanceRetailer, it.id, 'consumption');
          return { to: [brp, ...meters(it.id)], shows: { Area: it, Party: brp }, filters: { MGA: it } };
        }),

    GENERIC: () =>
      all('mgas').flatMap((it) => {
        const production = [...all('productionUnits'), ...all('mergedProduction')];
        const types = new Set(
          production.filter((own) => own.mga === it.id).map(({ assetType }) => assetType),
        );
        return [...types].map((PU_TYPE) => ({
          to: [party(mba(it.mba).tso)],
          shows: { MGA: it, PU_TYPE },
          filters: { MGA: it, PU_TYPE },
        }));
      }),

    IM: () => (time < SINGLE_BALANCE ? [] : imbalances()),
    CIM: () => (time < SINGLE_BALANCE ? imbalances() : []),
    PIM: () => (time < SINGLE_BALANCE ? imbalances(true) : []),
  };

  /** A BRP has an imbalance wherever it trades, consumes or produces. */
  function imbalances(ofProduction = false) {
    const normal = [...inMga('productionUnits'), ...inMga('mergedProduction')].filter((it) => !isMinor(it));
    const places = [
      ...flows.PRP().map(({ to, filters }) => [to[0], filters.MBA]),
      ...(ofProduction || time >= SINGLE_BALANCE ? normal : []).map((it) => [
        rbr(it.retailer, it.mga, 'production'),
        mba(mga(it.mga).mba),
      ]),
    ];
    if (!ofProduction) {
      places.push(
        ...flows.REC().map(({ filters }) => [filters.PartyBRP, mba(filters.MGA.mba)]),
        ...flows.PXT().map(({ filters }) => [filters.PartyBRP, filters.MBA]),
        ...flows
          .BIT()
          .flatMap(({ filters }) => [filters.InBRP, filters.OutBRP].map((brp) => [brp, filters.MBA])),
      );
    }
    const distinct = new Map(places.map(([BRP, MBA]) => [`${BRP.id} ${MBA.id}`, { BRP, MBA }]));
    return [...distinct.values()].map(({ BRP, MBA }) => ({
      to: [BRP],
      shows: { Area: MBA, Party: BRP },
      filters: { BRP, MBA },
    }));
  }

  return flows;
}

export const grantsOf = (market, DataFlow, time) =>
  time < GO_LIVE ? [] : grantsAt(market, time)[DataFlow]();
