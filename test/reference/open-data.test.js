// Holds Open Data to eSett's own description and to recorded rows.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'csv-parse/sync';
import { build } from 'esbuild';
import { generateApi } from 'swagger-typescript-api';
import t from 'tap';
import { CODES, during, get } from '../opendata/client.js';
import { REFERENCE, folder, start } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';

const FOLDER = join(REFERENCE, 'opendata');
const recorded = (name) => readFileSync(join(FOLDER, name), 'utf8');
const official = JSON.parse(recorded('openapi-2024.json'));
const routes = Object.entries(official.paths).map(([path, { get: operation }]) => ({
  parameters: [],
  ...operation,
  path,
}));

/** The recorded rows and exports have these, and the description of 2024 has not. */
const ADDED_SINCE = {
  SinglebalancePriceDTO: ['upRegPriceFrrA', 'downRegPriceFrrA'],
  ProductionVolumesDTO: ['windOffshore', 'energyStorage'],
};
/** The description gives these two no schema. They aggregate the rows of these routes. */
const ROWS_AS_IN = {
  '/EXP13/Aggregate': '/EXP13/ImbalancePowerVolume',
  '/EXP18/Aggregate': '/EXP18/LoadProfile',
};

// The recorded rows are of SE2 and of Swedish load profiles, for which the default market has nothing.
const mock = await start(t, {
  strict: true,
  scenario: { clock: { now: '2026-09-10T09:00:00Z' } },
  market: {
    extends: 'default',
    mgas: {
      als: { code: 'ALS', codingScheme: 'NSE', mba: 'SE1', dso: 'dso2' },
      se2: { code: 'TWO', codingScheme: 'NSE', mba: 'SE2', dso: 'dso2' },
    },
    consumption: {
      als: { mga: 'als', party: 're1', settlementMethod: 'E01' },
      'se2-metered': { mga: 'se2', party: 're1' },
      'se2-profiled': { mga: 'se2', party: 're1', settlementMethod: 'E01' },
    },
  },
});
const own = (await get(mock, '/openapi', { format: 'json' })).body;

function validatorOf(components) {
  const ajv = addFormats(new Ajv({ strict: false, allErrors: true }));
  return (schema, value) => (ajv.validate({ ...schema, components }, value) ? '' : ajv.errorsText());
}

/** eSett marks nothing as nullable or required. Here a row has just its fields, and any but a list may be null. */
const closed = Object.entries(official.components.schemas).map(([name, schema]) => {
  const fields = [
    ...Object.entries(schema.properties),
    ...(ADDED_SINCE[name] ?? []).map((key) => [key, { type: 'number' }]),
  ];
  const properties = Object.fromEntries(
    fields.map(([key, field]) => [key, { ...field, nullable: field.type !== 'array' }]),
  );
  return [name, { ...schema, properties, required: Object.keys(properties), additionalProperties: false }];
});
const officialComplaints = validatorOf({ schemas: Object.fromEntries(closed) });
const ownComplaints = validatorOf(own.components);
const schemaOf = (document, path, status = 200) =>
  document.paths[path].get.responses[status]?.content?.['application/json'].schema;

/** The description's own example for each parameter. The two old data sets have nothing for its dates. */
function examplesOf({ path, parameters }, isWanted = () => true) {
  const examples = parameters.filter(isWanted).flatMap(({ name, example, schema }) => {
    const value = example ?? (name === 'mba' ? CODES.SE1 : undefined);
    if (value === undefined) return [];
    return [
      [
        name,
        schema.type === 'array' ? [value] : /EXP0[89]/.test(path) ? value.replace('2022', '2020') : value,
      ],
    ];
  });
  return Object.fromEntries(examples);
}

t.test("the mock's description has eSett's routes and parameters", async (t) => {
  t.equal(routes.length, 31);
  t.strictSame(Object.keys(own.paths).sort(), Object.keys(official.paths).sort());
  const outline = (parameters = []) =>
    parameters
      .map((it) => `${it.name} in ${it.in}: ${it.schema.type}${it.required ? ', required' : ''}`)
      .sort();
  for (const { path, parameters } of routes) {
    const ours = own.paths[path].get.parameters;
    t.strictSame(outline(ours), outline(parameters), path);
    for (const { name, schema } of parameters.filter((it) => it.schema.default))
      t.equal(ours.find((it) => it.name === name).schema.default, schema.default, `${path} ${name}`);
  }
});

t.test('every answer fits both descriptions, with all parameters and with the fewest', async (t) => {
  for (const route of routes) {
    const { path } = route;
    for (const parameters of [examplesOf(route), examplesOf(route, (it) => it.required)]) {
      const { status, headers, body, explanation } = await get(mock, path, parameters);
      t.strictSame([status, explanation], [200, null], path);
      t.match(headers.get('content-type'), /^application\/json/);
      t.ok(body.flat().length > 0);
      t.equal(officialComplaints(schemaOf(official, ROWS_AS_IN[path] ?? path), body), '', path);
      t.equal(ownComplaints(schemaOf(own, path), body), '', path);
    }
  }
});

t.test(
  'a required parameter is demanded, and any other is heeded, with a status that is described',
  async (t) => {
    for (const route of routes) {
      const { path, parameters, responses } = route;
      for (const { name, required } of parameters) {
        const value = required ? undefined : 'nothing-has-this';
        const { status, body } = await get(mock, path, { ...examplesOf(route), [name]: value });
        t.equal(status, required || name === 'resolution' ? 400 : 204, `${path} ${name}`);
        t.ok(status in responses || path in ROWS_AS_IN);
        const schema = schemaOf(official, path, status);
        if (schema) t.strictSame([officialComplaints(schema, body), body.violations[0].field], ['', name]);
        else t.equal(body, undefined);
      }
    }
  },
);

/** Each field of each row as it is written, with every digit as 9 and whole numbers cut to one. */
const formsOf = (text) =>
  text.match(/\{[^}]*\}/g).map((row) =>
    Array.from(row.matchAll(/"(\w+)":("[^"]*"|[^,}]*)/g), ([, key, value]) => {
      if (value.startsWith('"')) return `${key} ${value}`;
      return `${key} ${value === '0' ? value : value.replace(/^-?\d+/, '9').replace(/\d/g, '9')}`;
    }),
  );

t.test('rows are written as the recorded ones: names, order, times, types and decimals', async (t) => {
  const QUARTERS = { ...during('2026-09-01T00:00Z/2026-09-01T00:30Z'), mba: CODES.NO1 };
  const box = await mock.sandbox({
    clock: { now: '2026-09-10T09:00:00Z' },
    // The direction decides which fields are null.
    data: [{ dataFlow: 'REP', filter: { BusinessType: 'B22' }, period: '2026-09-01', value: -1 }],
  });
  for (const [file, path, parameters] of [
    ['exp13-volumes-no1-2026-09-01.json', '/EXP13/ImbalancePowerVolume', QUARTERS],
    ['exp14-prices-no1-2026-09-01.json', '/EXP14/Prices', QUARTERS],
    [
      'exp15-aggregate-se2-2026-01-01.json',
      '/EXP15/Aggregate',
      { ...during('2025-12-31T21:00Z/2026-01-01T05:00Z'), mba: CODES.SE2 },
    ],
  ])
    t.strictSame(formsOf((await get(box, path, parameters)).text), formsOf(recorded(file)), file);
});

t.test("rows have the times, signs and empty cells of the web site's exports", async (t) => {
  const signOf = (value) =>
    value === null || value === '' ? null : Math.sign(Number(String(value).replace(',', '.')));
  const timeOf = (cell) => cell.replace(/(\d\d)\.(\d\d)\.(\d{4})\/(.*)/, '$3-$2-$1T$4:00');
  for (const [name, path, interval, signs] of [
    [
      'consumption_profile',
      '/EXP15/Consumption',
      '2026-06-23T22:00Z/2026-06-24T22:00Z',
      { total: 3, metered: 4, profiled: 5, flex: 6 },
    ],
    ['production_profile', '/EXP16/Volumes', '2026-06-23T22:00Z/2026-06-24T22:00Z', { total: 3, hydro: 4 }],
    ['load_profile', '/EXP18/LoadProfile', '2026-06-23T23:00Z/2026-06-24T23:00Z', { quantity: 2 }],
  ]) {
    const cells = parse(recorded(`esett_${name}_20260624.csv`), { delimiter: ';', bom: true, from: 2 });
    const { body } = await get(mock, path, { ...during(interval), mba: CODES.SE1 });
    t.strictSame(
      body.map((row) => [row.timestamp, ...Object.keys(signs).map((key) => signOf(row[key]))]),
      cells.map((row) => [timeOf(row[0]), ...Object.values(signs).map((index) => signOf(row[index]))]),
      name,
    );
  }
  const prices = parse(recorded('esett_imbalance_prices_20260624.csv'), {
    delimiter: ';',
    bom: true,
    from: 2,
  });
  const { body } = await get(mock, '/EXP14/Prices', {
    ...during('2026-06-23T22:00Z/2026-06-24T22:00Z'),
    mba: CODES.SE4,
  });
  const kinds = (rows) =>
    [
      ...new Set(
        rows.map(([direction, ...parts]) => `${direction} ${parts.map((it) => signOf(it) !== null)}`),
      ),
    ].sort();
  t.strictSame(
    kinds(
      body.map((row) => [
        row.mainDirRegPowerPerMBA,
        row.valueOfAvoidedActivation,
        row.incentivisingComponent,
      ]),
    ),
    kinds(prices.map((row) => [row[10], row[8], row[9]])),
    'the two parts of the price are there just when no direction dominates',
  );
});

t.test('`compare` finds no difference in the recorded rows', async (t) => {
  const files = readdirSync(FOLDER).filter((name) => name.startsWith('exp'));
  const { code, stdout } = await warmCli(['compare', ...files], { cwd: FOLDER });
  t.equal(code, 0, stdout);
  t.match(stdout, /SinglebalancePriceDTO rows/);
});

for (const [whose, spec] of Object.entries({ "eSett's": official, "the mock's": own })) {
  t.test(`a client generated from ${whose} description calls every route`, async (t) => {
    const output = folder(t);
    await generateApi({
      spec: structuredClone(spec),
      output,
      fileName: 'api.ts',
      silent: true,
      disableThrowOnError: true,
      defaultResponseType: 'unknown',
    });
    const outfile = join(output, 'api.mjs');
    await build({ entryPoints: [join(output, 'api.ts')], outfile, format: 'esm' });
    const { Api } = await import(pathToFileURL(outfile));
    // Only the base address differs from a client of the real service.
    const api = new Api({ baseUrl: mock.openDataUrl });
    const methods = Object.entries(api).flatMap(([name, group]) =>
      /^exp\d+$/i.test(name) ? Object.values(group) : [],
    );
    const called = [];
    for (const method of methods) {
      const route = routes.find(({ path }) => String(method).includes(`\`${path}\``));
      const response = await (route.parameters.length > 0 ? method(examplesOf(route)) : method());
      const rows = response.data ?? (await response.json());
      t.strictSame([response.status, rows.length > 0], [200, true], route.path);
      called.push(route.path);
    }
    t.strictSame(called.sort(), Object.keys(official.paths).sort());
  });
}
