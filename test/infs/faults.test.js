import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import t from 'tap';
import { MBA, eic, exampleDocument, partiesOf, post, requestOf, upload } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { TOMORROW, folder, start } from '../support/mock.js';
import {
  FLOWS,
  PARTY_BY_ROLE,
  RESOLUTIONS,
  ask,
  askEdited,
  hourFor,
  lastEntry,
  outcomeOf,
  query,
} from './support/ask.js';
import { days } from './support/time.js';

const NAMESPACE = 'http://www.basse.eu/information-service-1.0';

const mock = await start(t, {
  market: {
    extends: 'default',
    parties: { brp3: { roles: [{ role: 'A08', from: '2017-05-01', to: '2025-01-01' }] } },
    users: { reader: { password: 'Passw0rd!', parties: ['brp1'], externalInterface: 'read' } },
  },
});
const parties = await partiesOf(mock);

async function refuses(t, fault, cases) {
  for (const [explanation, ...request] of cases) {
    const answer = await ask(mock, ...request);
    matches(t, [answer.fault, answer.explanation], [fault, explanation], `${explanation}`);
  }
}

/** Reports a trade, and then spoils the table that holds it. */
async function askDamagedDatabase(t) {
  const db = join(folder(t), 'state.db');
  const first = await start(t, { db });
  await upload(first, 'brp1', await exampleDocument(first, 'BITI', 'brp1'));
  await first.close();
  openSqlite(db).exec('ALTER TABLE reported_values DROP COLUMN quantities').close();
  return ask(await start(t, { db, log() {} }), 'brp1', 'BIT', { TimeInterval: TOMORROW });
}

t.test('each of the six faults has a real cause, and one shape', async (t) => {
  for (const [name, answer] of Object.entries({
    InvalidXml: await askEdited(mock, (envelope) => envelope.slice(0, -5)),
    UnknownUserOrInvalidCredentials: await ask(mock, 'brp1', 'IM', {}, { password: 'wrong' }),
    InsufficientPrivileges: await ask(mock, 're1', 'IM'),
    NoDataFound: await ask(mock, 'brp1', 'IM', { TimeInterval: TOMORROW }),
    BadRequest: await ask(mock, 'brp1', 'IM', { Currency: 'USD' }),
    TechnicalIssue: await askDamagedDatabase(t),
  })) {
    const { status, fault, reason, Fault, Header, text, explanation } = answer;
    const code = name === 'TechnicalIssue' ? 's:Receiver' : 's:Sender';
    t.strictSame(
      [status, fault, Fault.Code.Value, Object.keys(Fault.Detail)],
      [500, name, code, [name]],
      name,
    );
    t.match(reason, new RegExp(`^${name}: `));
    matches(t, text, containing(`<${name} xmlns="${NAMESPACE}">`));
    t.match(text, new RegExp(`<s:Value xmlns:(\\w+)="${NAMESPACE}">\\1:${name}<`));
    t.ok(Header.Security.Timestamp.Expires, 'it is secured');
    t.ok(explanation && !text.includes(explanation) && !/mock/i.test(text), 'and help stays off the wire');
  }
});

t.test('InsufficientPrivileges', async (t) => {
  const as = (changes) => ['brp1', 'IM', {}, changes];
  await refuses(t, 'InsufficientPrivileges', [
    [/lacks the External Interface right/, ...as({ user: 'noaccess' })],
    [/is 7080009990024 \(A10\).*may act for 44X-MOCK-BRP1--K \(A01\)/, ...as({ sender: parties.brp2 })],
    [/Both code and codingScheme must match/, ...as({ sender: { ...parties.brp1, codingScheme: 'A10' } })],
    [/no scheme/, ...as({ sender: parties.brp1.code })],
    [/check character/, ...as({ sender: eic('44X-MOCK-BRP1--X') })],
    [
      /alternative code works only in the Messaging/,
      ...as({ sender: { code: '61100', codingScheme: 'NSE' } }),
    ],
    [/SenderRole is "A12", and brp1 has A08/, ...as({ role: 'A12' })],
    [/SenderRole is "A08", and dso1 has A18/, 'dso1', 'IM', {}, { user: 'provider', role: 'A08' }],
    [/does not hold the role A08.*Ask for a period in which it does/, 'brp3', 'IM'],
  ]);
  for (const [party, user] of [
    ['brp1', 'reader'],
    ['brp1', 'provider'],
    ['dso1', 'provider'],
  ])
    t.equal(outcomeOf(await ask(mock, party, 'MIM', {}, { user })), 'OK', `${user} may ask for ${party}`);
  const { document } = await ask(mock, 'brp3', 'PRP', { TimeInterval: days('2024-12-31', 2) });
  t.equal(
    document.PlannedResourceTimeSeries[0].Period[0].TimeInterval.v,
    days('2024-12-31'),
    'data ends with the role',
  );
});

t.test('each flow is open to the roles and the resolutions of its chapter', async (t) => {
  for (const [DataFlow, { roles, resolutions }] of Object.entries(FLOWS)) {
    const outcomes = {};
    for (const [role, party] of Object.entries({ ...PARTY_BY_ROLE, A36: 'selecting-service' }))
      outcomes[role] = outcomeOf(await ask(mock, party, DataFlow, { TimeInterval: hourFor(DataFlow, role) }));
    const expected = Object.keys(outcomes).map((role) => [
      role,
      roles.includes(role) ? 'OK' : 'InsufficientPrivileges',
    ]);
    t.strictSame(outcomes, Object.fromEntries(expected), `the roles of ${DataFlow}`);

    const role = roles.at(-1);
    for (const TimeResolution of resolutions.length > 0 ? [...RESOLUTIONS, 'PT30M', 'P1W'] : []) {
      const changes = { TimeResolution, TimeInterval: hourFor(DataFlow, role) };
      const { fault, explanation } = await ask(mock, PARTY_BY_ROLE[role], DataFlow, changes);
      if (resolutions.includes(TimeResolution))
        t.equal(explanation, null, `${DataFlow} at ${TimeResolution}`);
      else
        matches(
          t,
          [fault, explanation],
          ['BadRequest', /TimeResolution.*Use .*PT1H/],
          `no ${DataFlow} at ${TimeResolution}`,
        );
    }
  }
});

t.test('each mandatory attribute is demanded', async (t) => {
  for (const [DataFlow, { roles }] of Object.entries(FLOWS)) {
    const party = PARTY_BY_ROLE[roles.at(-1)];
    for (const name of Object.keys(query(DataFlow))) {
      const { fault, reason, explanation } = await ask(mock, party, DataFlow, { [name]: undefined });
      matches(
        t,
        [fault, reason, explanation],
        ['BadRequest', `BadRequest: The attribute ${name} is mandatory.`, /Add a RequestComponent/],
        `${name} in ${DataFlow}`,
      );
    }
  }
});

t.test('BadRequest', async (t) => {
  const during = (TimeInterval) => [
    /not a valid TimeInterval\. Use yyyy-MM-dd/,
    'brp1',
    'IM',
    { TimeInterval },
  ];
  await refuses(t, 'BadRequest', [
    [/Did you mean GENERIC /, 'tso-fi', 'GENERIC', { DataFlow: 'GENERC' }],
    [/not a supported DataFlow/, 'brp1', 'IM', { DataFlow: 'constructor' }],
    during('2025-06-02T00:00+02:00/2025-06-03T00:00+02:00'),
    during('2025-06-02T00:00:00+00:00/2025-06-03T00:00:00+00:00'),
    during('2025-06-02T00:00:00/2025-06-03T00:00:00'),
    during('2025-06-02T00:00Z/2025-06-02T00:00Z'),
    during('2025-06-03T00:00Z/2025-06-02T00:00Z'),
    during('2025-02-29T00:00Z/2025-03-02T00:00Z'),
    during('2025-06-02/2025-06-03'),
    during('2025-06-02T00:00Z/P1D'),
    during('2025-06-02T00:00Z'),
    [/Use EUR \(Euro\), NOK .*, SEK .* or DKK /, 'brp1', 'IM', { Currency: 'USD' }],
    [/Fill in the v of its RequestedAttributeValue/, 'brp1', 'IM', { Currency: ' ' }],
    [/Is "Curency" meant to be Currency/, 'brp1', 'IM', { Currency: undefined, Curency: 'EUR' }],
    [/MBA may be given only once/, 'brp1', 'IM', { MBA: [eic(MBA.FI), eic(MBA.SE1)] }],
    [/Use v="10YFI-1--------U" codingScheme="A01"/, 'brp1', 'IM', { MBA: 'FI' }],
    [
      /Use v="10YFI-1--------U" codingScheme="A01"/,
      'brp1',
      'IM',
      { MBA: { code: MBA.FI, codingScheme: 'NFI' } },
    ],
    [/market has no such code/, 'brp1', 'IM', { MBA: eic('10Y1001A1001A39I') }],
    [/market has no such code/, 'dso1', 'REC', { MGA: eic(MBA.FI) }],
    [/Use A01 \(Day-ahead\), A02 .*, A19 .* or Z15 /, 'brp1', 'PXT', { ProcessType: 'A18' }],
    [/Use FI \(Finland\), SE \(Sweden\) or NO \(Norway\)/, 'brp1', 'ARE', { Country: 'EE' }],
    [/Use PROD_MGA_PUT/, 'tso-fi', 'GENERIC', { DocumentType: 'A25' }],
    [/ContractType is mandatory with BusinessType A69/, 'brp1', 'REP', { BusinessType: ['A62', 'A69'] }],
    [/B25 is used only with BusinessType A04/, 'brp1', 'REC', { AssetType: 'B25', BusinessType: 'A15' }],
    [/add a ReasonCode that settles it/, 'bsp1', 'ACR', { BusinessType: 'All' }],
    [/BusinessType may be given only once/, 'bsp1', 'ACR', { BusinessType: ['A10', 'A12'] }],
    [
      /A12 \(aFRR\) takes the reason code Z30 \(aFRR\), not Z31/,
      'bsp1',
      'ACR',
      { BusinessType: 'A12', ReasonCode: 'Z31' },
    ],
    [/as a second reason, not Z54/, 'bsp1', 'ACR', { ReasonCode: ['Z31', 'Z54'] }],
    [/at most twice/, 'bsp1', 'ACR', { ReasonCode: ['Z31', 'Z58', 'Z59'] }],
    [
      /Use A10 \(mFRR\), A11 \(FCR\) or A12 \(aFRR\)/,
      'bsp1',
      'CRE',
      { BusinessType: 'All', ReasonCode: 'Z31' },
    ],
    [/ReasonCode may be given only once/, 'bsp1', 'CRE', { ReasonCode: ['Z31', 'Z35'] }],
  ]);
});

t.test('NoDataFound', async (t) => {
  const morning = '2025-06-02T06:00Z/2025-06-02T08:00Z';
  await refuses(t, 'NoDataFound', [
    [/dso5 has no REC series/, 'dso5', 'REC'],
    [/has MBA NO1\. Change or remove a filter/, 'brp1', 'IM', { MBA: eic(MBA.NO1) }],
    [/has BRP brp2\. Change or remove a filter/, 'brp1', 'IM', { BRP: parties.brp2 }],
    [/from 2017-04-30T22:00Z.*Change the TimeInterval/, 'brp1', 'REC', { TimeInterval: days('2017-04-30') }],
    [/from 2021-01-31T23:00Z/, 'brp1', 'REP', { MBA: eic(MBA.DK1), TimeInterval: days('2021-01-31') }],
    [/until 2021-10-31T23:00Z/, 'brp1', 'CIM'],
    [/until 2025-11-09T23:00Z.*move the clock/, 'brp1', 'REC', { TimeInterval: TOMORROW }],
    [/Ask for PT1H/, 'brp1', 'REC', { TimeInterval: days('2023-05-21'), TimeResolution: 'PT15M' }],
    [/Ask for PT15M/, 'brp1', 'REP', { BusinessType: 'B22' }],
    [/only from 12:00/, 'brp1', 'REP', { BusinessType: 'A69', ContractType: 'A16', TimeInterval: morning }],
    [/leave the TimeInterval out/, 'brp1', 'ARE', { TimeInterval: days('2016-01-01') }],
  ]);
});

t.test('the journal has the fault, its explanation and the line to change', async (t) => {
  const envelope = await requestOf(mock, 'brp1', query('IM', { Currency: 'USD' }));
  const { explanation } = await post(mock.infsUrl, envelope);
  const line = envelope.split('\n').findIndex((text) => text.includes('USD')) + 1;
  matches(t, await lastEntry(mock), {
    dataFlow: 'IM',
    user: 'brp1',
    outcome: 'BadRequest',
    failed: true,
    explanation,
    line,
  });
});
