import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { exampleDocument, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { REFERENCE, start } from '../support/mock.js';
import { column, read } from '../support/readings.js';
import { mbas, reci } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';
import { outline } from '../support/outline.js';
import { units } from '../support/series.js';

const sample = (...path) => readFileSync(join(REFERENCE, ...path), 'utf8').replace(/^\uFEFF/, '');
const nordic = join(REFERENCE, 'cim', 'xsd-nordic');
const OFFICIAL = {
  EPFI: 'iec62325-451-2-schedule_v5_1.xsd',
  SPCI: 'iec62325-451-3-publication_v7_1.xsd',
  DERI: 'iec62325-451-7-activationdocument_v6_2.xsd',
};

t.test('the CIM examples fit the official schemas', async (t) => {
  const mock = await start(t);
  for (const [flow, schema] of Object.entries(OFFICIAL))
    t.equal(schemaErrors(await exampleDocument(mock, flow), join(nordic, schema)), undefined, flow);
});

t.test('with --schemas, the official code lists apply', async (t) => {
  const [ours, official] = [await start(t), await start(t, { schemas: nordic })];
  const older = async () => (await exampleDocument(ours, 'DERI')).replace(':6:2', ':6:1');
  for (const mock of [ours, official])
    t.strictSame((await upload(mock, 'bsp1', await older())).reasons, ['A01']);
  const unlisted = async () => (await older()).replace('>A07<', '>Q99<');
  t.equal((await upload(ours, 'bsp1', await unlisted())).resultCode, 'MESSAGE_RECEIVED');
  matches(t, await upload(official, 'bsp1', await unlisted()), {
    resultCode: 'NOT_VALID_DATA_FLOW',
    explanation: /Q99/,
  });
});

t.test("Nord Pool's price document is read correctly", async (t) => {
  const document = sample('wgedi', 'samples', 'nordpool-NEG-PublicationDocument-A44.xml');
  const mock = await start(t, {
    now: '2016-03-27T11:00:00Z',
    // The sample is older than eSett, and so than the default market's MBAs.
    market: {
      extends: 'default',
      parties: { nemo: { code: '11XNORDPOOLSPOT2' } },
      mbas: { FI: { from: '2016-01-01' } },
    },
  });
  matches(t, await upload(mock, 'nemo', document), { reasons: ['A01'], findings: /no receiver/ });
  const TimeInterval = '2016-03-27T22:00Z/2016-03-28T22:00Z';
  const [spot] = await read(mock, 'brp1', 'REP', {
    TimeInterval,
    TimeResolution: 'PT1H',
    MBA: mbas.FI,
    BusinessType: 'A62',
    Currency: 'EUR',
  });
  t.strictSame(spot.periods, [TimeInterval]);
  t.strictSame(
    column(spot, 'Price'),
    [...document.matchAll(/<Price v="(.*?)"/g)].map(([, price]) => units(price, 2)),
  );
});

t.test('a document of a kind that eSett does not take is unresolved', async (t) => {
  const mock = await start(t);
  const others = [
    ['wgedi', 'samples', 'fingrid-FCR-ReserveAllocationResult-5-0.xml'],
    ...[
      ['cim', 'samples-nordic-tso'],
      ['cim', 'samples-transparency'],
      ['elhub', 'samples'],
    ].flatMap((path) => readdirSync(join(REFERENCE, ...path)).map((name) => [...path, name])),
  ];
  for (const path of others)
    t.equal((await upload(mock, 'tso-no', sample(...path))).resultCode, 'UNRESOLVED_DATA_FLOW', path.at(-1));
});

t.test("our acknowledgement is eSett's, element for element", async (t) => {
  const real = sample('esett', 'esett-acknowledgement-2023-09-07.xml');
  const mock = await start(t, {
    now: '2023-09-07T04:33:32Z',
    market: { extends: 'default', parties: { datahub: { code: '5790002606892', codingScheme: 'A10' } } },
  });
  const report = reci({ id: '403874933', interval: '2023-09-04T22:00Z/2023-09-05T22:00Z' }).replace(
    /(<rsm:SenderEnergyParty><rsm:Identification )[^<]*/,
    '$1schemeAgencyIdentifier="9">5790002606892',
  );
  await upload(mock, 'datahub', report);
  const [{ id, content }] = await mock.mailbox('datahub');
  t.strictSame(outline(content.replace(id, 'dd1e85a20d9347729d457836268dbfd3')), outline(real));
  t.equal(schemaErrors(real, ownSchema('acknowledgement')), undefined);
});

t.test("a Danish datahub's report of merged production is accepted", async (t) => {
  // The sample is cut to its first two values.
  const report = sample('esett', 'datahub-merged-production-2023-06-19.xml').replace(
    '2023-06-07T22:00:00Z',
    '2023-06-06T22:30:00Z',
  );
  const mock = await start(t, {
    now: '2023-06-19T20:34:22Z',
    market: {
      extends: 'default',
      parties: {
        dso4: { code: '5790001330552', codingScheme: 'A10' },
        re4: { code: '5790002416927', codingScheme: 'A10' },
      },
      mgas: { 'dk-west': { code: '384' } },
      mergedProduction: {
        sample: { mga: 'dk-west', retailer: 're4', assetType: 'B20', productionType: 'Z01', capacityMw: 1 },
      },
    },
  });
  const { reasons, explanation } = await upload(mock, 'dso4', report);
  t.strictSame([reasons, explanation], [['A01'], null]);
});
