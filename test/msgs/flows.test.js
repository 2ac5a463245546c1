// One table over all inbound flows. Each row reports on the first hour after noon UTC on Thursday 20 November 2025,
// or changes the structure from that day. Its gate is worked out by hand from the Handbook.
import t from 'tap';
import { interchange, loadshares, message, profile } from '../channels/interchange.js';
import { lastEntry, mailOf, smtpTo } from '../channels/support.js';
import { upload } from '../support/client.js';
import {
  NEW_UNIT,
  acri,
  btri,
  coni,
  crei,
  deri,
  epfi,
  mgri,
  prpi,
  prui,
  pxfi,
  pxmi,
  pxti,
  repi,
  spci,
  spti,
} from '../support/inbound-documents.js';
import { containing, matches } from '../support/match.js';
import { control, folder, start } from '../support/mock.js';
import { MWH, column, read } from '../support/readings.js';
import {
  biti,
  mbas,
  mgas,
  mgxi,
  parties,
  productionUnits,
  reci,
  regulationObjects,
  rpmi,
} from '../support/reports.js';

const interval = '2025-11-20T12:00Z/2025-11-20T13:00Z';
const values = [1, 2.5, 3, 4];
const hour = { interval, values };
const consumed = { interval, values: values.map((it) => -it) };
const WH = [MWH, 2.5 * MWH, 3 * MWH, 4 * MWH];
const CENTS = [100, 250, 300, 400];
const FINNISH_MIDNIGHT = '2025-11-19T22:00:00Z';
const FINAL_REPORTING = '2025-12-03T11:00:00Z';
const FINNISH_METERING = '2025-12-01T22:00:00Z';
const AFTER_DELIVERY = '2025-11-22T09:00:00Z';
const hydro = { RegulationObject: regulationObjects['ro-fi-hydro'] };
const stranger = { code: '10YCB-GERMANY--8', codingScheme: 'A01' };

/** Reads one element of the hour back, from the first series that has `fields`. */
const shown =
  (party, flow, element, attributes, fields = {}) =>
  async (box) => {
    const all = await read(box, party, flow, { TimeInterval: interval, ...attributes });
    const series = all.find((it) => Object.entries(fields).every(([name, value]) => it[name] === value));
    return series && column(series, element);
  };
const price = (BusinessType) =>
  shown('brp1', 'REP', 'Price', { MBA: mbas.FI, BusinessType, Currency: 'EUR' });

/** New structure shows in that values can be reported on it, and read back. */
const reportedOn = (user, document, readBack) => async (box) => {
  await upload(box, user, document());
  return readBack(box);
};

const UP = { Direction: 'A01' };

// `document` takes what a case changes. `wrongSender` is a party that may not send it, and `wrongParty` a change
// that names a party or an area that the data does not belong to, with the reason for its rejection.
const XML_FLOWS = {
  BITI: {
    sender: 'brp1',
    document: (change) => biti({ ...hour, ...change }),
    gate: '2025-11-20T12:00:00Z',
    effect: [shown('brp2', 'BIT', 'Qty', { AgreementID: '1', MBA: mbas.FI }), WH],
    wrongSenders: ['brp3', 'tso-se', 'nemo'],
    wrongParty: [{ series: [{ OutParty: parties.brp3 }] }, 'A22'],
  },
  PXTI: {
    sender: 'nemo',
    document: (change) => pxti({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [
      shown(
        'nemo',
        'PXT',
        'Qty',
        { ProcessType: 'A01', MBA: mbas.FI, PartyBRP: parties.brp1 },
        { InParty: undefined },
      ),
      WH,
    ],
    wrongSenders: ['brp1', 'tso-se'],
    wrongParty: [{ series: { InParty: parties.re4 } }, 'A22'],
  },
  PXFI: {
    sender: 'nemo',
    document: (change) => pxfi({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [
      shown(
        'nemo',
        'PXF',
        'Qty',
        { ProcessType: 'A01', InArea: mbas.FI, OutArea: mbas.NO4 },
        { BusinessType: 'A66' },
      ),
      WH,
    ],
    wrongSenders: ['tso-fi'],
    wrongParty: [{ series: { OutArea: mbas.DK1 } }, 'A23'],
  },
  EPFI: {
    sender: 'tso-no',
    document: (change) => epfi({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [shown('tso-no', 'PXP_TSO', 'Qty', { ProcessType: 'Z15', InArea: mbas.NO2 }), WH],
    wrongSenders: ['tso-se', 'nemo'],
    wrongParty: [{ series: { 'out_Domain.mRID': mbas.NO1 } }, 'A23'],
  },
  SPTI: {
    sender: 'nemo',
    document: (change) => spti({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [price('A62'), CENTS],
    wrongSenders: ['tso-fi'],
    wrongParty: [{ series: { OutArea: mbas.SE1 } }, 'A23'],
  },
  SPCI: {
    sender: 'selecting-service',
    document: (change) => spci({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [price('A62'), CENTS],
    wrongSenders: ['brp1'],
    wrongParty: [{ series: { 'in_Domain.mRID': stranger, 'out_Domain.mRID': stranger } }, 'A23'],
  },
  PRPI: {
    sender: 'tso-fi',
    document: (change) => prpi({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [shown('brp1', 'PRP', 'Qty', hydro), WH],
    wrongSenders: ['tso-se', 'brp1'],
    wrongParty: [{ series: { ResourceProvider: parties.brp2 } }, 'A22'],
  },
  ACRI: {
    sender: 'tso-fi',
    document: (change) => acri({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [
      shown('bsp1', 'ACR', 'Qty', { ...hydro, BusinessType: 'A10', ReasonCode: ['Z31', 'Z58'] }, UP),
      WH,
    ],
    wrongSenders: ['tso-se', 'bsp1'],
    wrongParty: [{ series: { TenderingParty: parties.brp1 } }, 'A22'],
  },
  CREI: {
    sender: 'tso-fi',
    document: (change) => crei({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    // The hour's mean of 1, 2.5, 3 and 4 MW.
    effect: [
      shown('bsp1', 'CRE', 'Qty', { MBA: mbas.FI, BusinessType: 'A10', TimeResolution: 'PT1H' }, UP),
      [2_625_000],
    ],
    wrongSenders: ['tso-se', 'bsp1'],
    wrongParty: [{ series: { TenderingParty: parties.brp1 } }, 'A22'],
  },
  REPI: {
    sender: 'tso-fi',
    document: (change) => repi({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    effect: [price('B20'), CENTS],
    wrongSenders: ['tso-se', 'nemo'],
    wrongParty: [{ series: { InArea: stranger, OutArea: stranger } }, 'A23'],
  },
  RPMI: {
    sender: 'dso1',
    document: (change) => rpmi({ ...hour, ...change }),
    gate: FINNISH_METERING,
    effect: [shown('re1', 'RPM', 'EnergyQuantity', { ProductionUnit: productionUnits['fi-hydro'] }), WH],
    wrongSenders: ['dso2', 'brp1'],
    wrongParty: [{ at: productionUnits['se-hydro'] }, 'A78'],
  },
  RECI: {
    sender: 'dso1',
    document: (change) => reci({ ...consumed, ...change }),
    gate: FINNISH_METERING,
    effect: [
      shown('re1', 'REC', 'EnergyQuantity', { MGA: mgas['fi-north'], BusinessType: 'A04' }),
      WH.map((it) => -it),
    ],
    wrongSenders: ['dso2', 're1'],
    wrongParty: [{ brp: 'brp2' }, 'A22'],
  },
  MGXI: {
    sender: 'dso1',
    document: (change) => mgxi({ ...hour, ...change }),
    gate: FINNISH_METERING,
    effect: [
      shown('dso2', 'MGX', 'EnergyQuantity', { InMGA: mgas['fi-north'], OutMGA: mgas['se-north'] }),
      WH,
    ],
    wrongSenders: ['dso2', 'tso-fi'],
    wrongParty: [{ outOf: 'no-east' }, 'A23'],
  },
  DERI: {
    sender: 'bsp1',
    document: (change) => deri({ ...hour, ...change }),
    gate: FINAL_REPORTING,
    // With no mFRR or FCR on the object, the adjustment is the delivered aFRR alone.
    scenario: {
      market: { activatedReserves: { 'fi-mfrr-scheduled': null, 'fi-mfrr-direct': null, 'fi-fcr': null } },
    },
    effect: [shown('brp1', 'IBA', 'Qty', hydro, UP), WH],
    wrongSenders: ['tso-se', 'dso1', 'brp1'],
    wrongParty: [{ series: { 'resourceProvider_MarketParticipant.mRID': parties.brp1 } }, 'A22'],
  },
  MGRI: {
    sender: 'dso1',
    document: (change) => mgri({ start: FINNISH_MIDNIGHT, ...change }),
    gate: FINNISH_MIDNIGHT,
    effect: [
      async (box) =>
        (await read(box, 'dso1', 'MIM', { TimeInterval: interval, MGA: mgas['fi-north'] })).map(
          ({ Party }) => Party,
        ),
      [parties.brp1.code],
    ],
    wrongSenders: ['dso2', 'brp1'],
    wrongParty: [{ retailer: 're3' }, 'A22'],
  },
  PRUI: {
    sender: 'dso1',
    document: (change) => prui({ start: FINNISH_MIDNIGHT, ...change }),
    gate: FINNISH_MIDNIGHT,
    effect: [
      reportedOn(
        'dso1',
        () => rpmi({ ...hour, at: NEW_UNIT }),
        shown('brp1', 'RPM', 'EnergyQuantity', { ProductionUnit: NEW_UNIT }),
      ),
      WH,
    ],
    wrongSenders: ['dso2', 'brp1'],
    wrongParty: [{ retailer: 're3' }, 'A22'],
  },
  CONI: {
    sender: 'dso1',
    document: (change) => coni({ start: FINNISH_MIDNIGHT, ...change }),
    gate: '2025-11-27T22:00:00Z',
    effect: [
      reportedOn(
        'dso1',
        () => reci({ ...consumed, type: 'A15' }),
        shown('brp1', 'REC', 'EnergyQuantity', { MGA: mgas['fi-north'], BusinessType: 'A15' }),
      ),
      WH.map((it) => -it),
    ],
    wrongSenders: ['dso2', 're1'],
    wrongParty: [{ retailer: 're3' }, 'A22'],
  },
  BTRI: {
    sender: 'brp1',
    document: (change) => btri({ start: FINNISH_MIDNIGHT, ...change }),
    gate: '2025-11-16T22:00:00Z',
    effect: [
      reportedOn(
        'tso-fi',
        () => biti({ ...hour, from: 'tso-fi', series: [{ OutParty: parties.brp3 }] }),
        shown('brp3', 'BIT', 'Qty', { AgreementID: '1', MBA: mbas.FI }),
      ),
      WH,
    ],
    wrongSenders: ['brp2', 'nemo'],
    wrongParty: [{ seller: 'dso1' }, 'A22'],
  },
  PXMI: {
    sender: 'nemo',
    document: (change) => pxmi({ start: '2025-11-19T23:00:00Z', ...change }),
    gate: FINAL_REPORTING,
    effect: [
      reportedOn(
        'nemo',
        () => pxti({ ...hour, process: 'A19', series: { InParty: parties.re1 } }),
        shown('re1', 'PXT', 'Qty', { ProcessType: 'A19', MBA: mbas.FI }),
      ),
      WH,
    ],
    wrongSenders: ['brp1'],
    wrongParty: [{ trader: 'dso1' }, 'A22'],
  },
};

const NOVEMBER = '202511010000202512010000';
const shares = (change) => loadshares({ period: NOVEMBER, quantities: ['1000'], ...change });
const MONTH = [{ start: '2025-10-31T23:00Z', end: '2025-11-30T23:00Z', kwh: 1000 }];

const EDIFACT_FLOWS = {
  PLSI: {
    name: 'S03',
    body: (change) => shares({ preliminary: true, ...change }),
    gate: '2025-10-30T23:00:00Z',
    effect: MONTH,
    wrongParty: [{ brp: '63300' }, 'E18'],
  },
  LPRI: {
    name: 'E31',
    body: (change) => profile({ period: '202511200000202511200100', quantities: ['453'], ...change }),
    gate: '2025-12-02T23:00:00Z',
    effect: [{ start: '2025-11-19T23:00Z', end: '2025-11-20T00:00Z', kwh: 453 }],
    wrongParty: [{ mga: 'XXX' }, 'E49'],
  },
  FLSI: {
    name: 'E31',
    body: shares,
    gate: '2026-01-31T23:00:00Z',
    effect: MONTH,
    wrongParty: [{ brp: '63300' }, 'E18'],
  },
};

const mock = await start(t, { smtpPort: 0, stateDir: folder(t) });
const later = { from: '2026-01-01' };
const AREAS_TO_COME = { market: { mbas: { FI: later, NO2: later, SE1: later } } };
const secondBefore = (time) => new Date(Date.parse(time) - 1000).toISOString();

async function sandboxAt(t, now, scenario = []) {
  const box = await mock.sandbox([{ clock: { now, frozen: true } }, scenario].flat());
  t.teardown(() => box.close());
  return box;
}

/** Loading a scenario moves the clock without sending the results of the days between. */
const jump = (box, now, scenario = []) => box.use([{ clock: { now, frozen: true } }, scenario].flat());

t.test('the table has every XML flow', async (t) => {
  const { body } = await control(mock, 'GET', '/flows');
  t.strictSame(
    body
      .filter(({ service }) => service === 'msgs')
      .map(({ code }) => code)
      .sort(),
    Object.keys(XML_FLOWS).sort(),
  );
});

for (const [code, row] of Object.entries(XML_FLOWS)) {
  t.test(code, async (t) => {
    const {
      sender,
      document,
      gate,
      scenario,
      wrongSenders,
      wrongParty,
      effect: [readBack, expected],
    } = row;
    const box = await sandboxAt(t, gate, scenario);
    const reasons = async (user, change) => (await upload(box, user, document(change))).reasons;

    const late = await upload(box, sender, document());
    t.strictSame(late.reasons, ['A02', 'A57'], 'at the gate');
    matches(t, late.explanation, containing(`closed at ${gate}`));

    await jump(box, secondBefore(gate), scenario);
    for (const from of wrongSenders)
      t.strictSame(await reasons(from, { from }), ['A02', 'A78'], `from ${from}`);
    t.equal((await upload(box, 're2', document())).resultCode, 'USER_IS_NOT_SENDER', "with another's login");
    t.strictSame(await reasons(sender, wrongParty[0]), ['A02', wrongParty[1]], 'for a wrong party or area');

    await jump(box, secondBefore(gate), [scenario ?? [], AREAS_TO_COME].flat());
    t.equal((await reasons(sender))[0], 'A02', 'for an area that does not exist yet');

    await jump(box, AFTER_DELIVERY, scenario);
    t.strictNotSame(await readBack(box), expected, 'what was rejected has no effect');

    await jump(box, secondBefore(gate), scenario);
    const { reasons: accepted, explanation } = await upload(box, sender, document());
    t.strictSame([accepted, explanation], [['A01'], null], 'a second before the gate');
    t.equal((await lastEntry(box)).dataFlow, code);
    await jump(box, AFTER_DELIVERY, scenario);
    t.strictSame(await readBack(box), expected, 'its effect');
  });
}

for (const [code, { name, body, gate, effect, wrongParty }] of Object.entries(EDIFACT_FLOWS)) {
  t.test(code, async (t) => {
    const smtp = await smtpTo(t, mock.smtpUrl);
    const stored = async () =>
      (await control(mock, 'GET', `/edifact/series?dataFlow=${code}`)).body.flatMap(({ values }) => values);
    let count = 0;
    /** The code of the UTILTS-ERR, or else of the APERAK. */
    async function answerTo(change) {
      const id = `${code}${++count}`;
      const content = interchange([message(body(change), { id, name })]).replaceAll('REF1', id);
      await smtp.send(mailOf([{ content, type: 'application/EDIFACT' }]));
      const { messageId, dataFlow } = await lastEntry(mock);
      t.equal(dataFlow, code);
      const answers = await mock.mailbox('dso2', { inReplyTo: messageId });
      return /(?<=STS\+E01::260\+41\+)\w+|(?<=ERC\+)\d+/.exec(answers.at(-1).content)[0];
    }

    await jump(mock, gate);
    t.equal(await answerTo(), 'E50', 'at the gate');
    matches(t, (await lastEntry(mock)).explanation, containing(`closed at ${gate}`));
    await jump(mock, secondBefore(gate), AREAS_TO_COME);
    t.equal(await answerTo(), 'E49', 'for an area that does not exist yet');
    await jump(mock, secondBefore(gate));
    t.equal(await answerTo({ mga: 'GR1' }), 'E55', "for another DSO's MGA");
    t.equal(await answerTo(wrongParty[0]), wrongParty[1], 'for a wrong party or area');
    t.strictSame(await stored(), []);
    t.equal(await answerTo(), '100', 'a second before the gate');
    t.strictSame(await stored(), effect);
  });
}

t.test("only the Selecting Service forwards another's document, and only a NEMO's spot prices", async (t) => {
  const box = await sandboxAt(t, AFTER_DELIVERY);
  const resultOf = async (user, document) => (await upload(box, user, document)).resultCode;
  for (const prices of [spti, spci]) {
    t.strictSame((await upload(box, 'selecting-service', prices({ ...hour, from: 'nemo' }))).reasons, [
      'A01',
    ]);
    t.equal(await resultOf('brp1', prices({ ...hour, from: 'nemo' })), 'USER_IS_NOT_SENDER');
    t.equal(await resultOf('selecting-service', prices({ ...hour, from: 'tso-fi' })), 'USER_IS_NOT_SENDER');
  }
  t.equal(await resultOf('selecting-service', pxti(hour)), 'USER_IS_NOT_SENDER');
});
