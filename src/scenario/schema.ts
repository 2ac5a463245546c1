import * as z from 'zod';
import { QUIRKS } from '../documents/quirk-names.js';
import { boolean, mapping, number, text } from '../input/validate.js';
import { DATA_STATUSES, EXCHANGE_CHANNELS, OK } from '../journal/entry.js';
import { SERVICES, SERVICE_NAMES } from '../services/registry.js';
import { ROLES } from '../codes/codes.js';
import { namedCode, namedCodeOr } from '../codes/schema.js';
import { CHANNELS } from '../market/channels.js';
import { PACKAGE_CODES, whyNoPackage } from '../market/packages.js';
import { marketChangesSchema } from '../market/schema.js';
import { marketAsScenario } from '../market/wrong-kind.js';
import { REALISM } from '../series/realism.js';
import { DURATION_HINT, parseDuration } from '../time/duration.js';
import { dataChange } from './data-schema.js';
import { byAttribute, checked, oneAtMost, period, time, word } from './schema-parts.js';
import type { Complain } from './schema-parts.js';
import { whyNotDelivered, whyNotInWhen } from './misplaced-flow.js';
import { checkService } from './rule-service.js';
import { acknowledgementRule } from './rules.js';
import { DEFAULT_LIMITS } from './scenario.js';
import type { AnyOf, Expectation, Rule, Scenario } from './scenario.js';
import { ACKNOWLEDGEMENTS, CONNECTIONS, FAULTS, OUTBOUND_FLOWS, matchableFlowsOf } from './vocabulary.js';
import { RESULT_CODES } from '../services/msgs/index.js';

export const MAX_ITEMS = 1000;
const MAX_WAIT_MS = 24 * 24 * 3_600_000;

const count = (least = 0, most = Number.MAX_SAFE_INTEGER): z.ZodType<number> =>
  number(z.int().min(least).max(most));
const anyOf = <T>(schema: z.ZodType<T>): z.ZodType<T | T[]> => z.union([schema, z.array(schema).min(1)]);
const list = <T>(schema: z.ZodType<T>): z.ZodType<T[]> => z.array(schema).max(MAX_ITEMS);
const someOrAll = <const T extends string>(names: readonly T[]): z.ZodType<AnyOf<T | 'all'>> => {
  const name = z.enum([...names, 'all']);
  return z.union([z.array(name), name]);
};
const sign = z.enum(['negative', 'positive']);
const deviation = z.enum(['deficit', 'surplus']);

const duration = text(
  z
    .string()
    .refine(
      (value) => (parseDuration(value) ?? Infinity) <= MAX_WAIT_MS,
      `must be ${DURATION_HINT}, of at most 24 days`,
    ),
);
const outcome = anyOf(
  z.union([
    z.enum([
      OK,
      ...FAULTS,
      ...RESULT_CODES,
      ...CONNECTIONS.map((how) => `connection ${how}`),
      'cut off',
      'Too large',
      'Not taken',
    ]),
    // Aborting lets a slip be reported against the words above.
    z.string().regex(/^HTTP \d{3}$/, { abort: true }),
  ]),
);

const whenKeys = {
  service: anyOf(z.enum(SERVICE_NAMES)),
  channel: anyOf(z.enum(EXCHANGE_CHANNELS)),
  dataFlow: anyOf(namedCode('dataFlow', SERVICES.flatMap(matchableFlowsOf), whyNotInWhen)),
  user: anyOf(word).describe('The username of the login.'),
  sender: anyOf(word).describe("The sending party's id or code."),
  role: anyOf(namedCode('role', ROLES)),
  attributes: byAttribute(
    SERVICES.flatMap(({ attributes = [] }) => attributes),
    anyOf,
  ).describe('Request attributes or query parameters. A value is a code, or an id in the market.'),
  parameters: z
    .record(z.string(), anyOf(text(z.string().max(2000))))
    .describe(
      "All of the request's attributes or query parameters, as they were sent. It must have no others.",
    ),
  period: period.describe("A day or start/end that the request's period overlaps."),
  documentId: anyOf(word).describe('* stands for any text.'),
};
const whenAnswered = mapping({
  ...whenKeys,
  outcome,
  acknowledgement: z.enum(['accepted', 'rejected']),
  dataStatus: z
    .enum(DATA_STATUSES)
    .describe(
      'Whether the values in the answer could still change. With period, final answers must cover all of it.',
    ),
}).partial();

const acknowledgementKind = z.enum(ACKNOWLEDGEMENTS);
const status = count(200, 599);
const headers = z.record(
  z.string().regex(/^(?!content-length$|transfer-encoding$)[\w-]+$/i, 'is not a header that a rule may set'),
  text(z.string().regex(/^[ -~]*$/, 'must be one line of ASCII')),
);

const respond = mapping({
  document: mapping({
    file: word.describe("Relative to the scenario's file."),
    text: text(z.string()),
    status: status.describe('Without it, 200, or 500 for a fault.'),
    headers,
  })
    .partial()
    .describe('A saved response, as an envelope or a bare document.'),
  fault: z.enum(FAULTS).describe('A SOAP fault.'),
  resultCode: z.enum(RESULT_CODES).describe('The result of an upload.'),
  acknowledgement: z.union([
    acknowledgementKind,
    mapping({
      kind: acknowledgementKind,
      delay: duration.optional(),
      reasonCode: namedCodeOr(
        'acknowledgementReason',
        text(
          z
            .string()
            .regex(
              /^([A-Z]\d\d|999)$/,
              'must be a reason code such as A57, or its name, such as "Gate closed"',
            ),
        ),
      ).optional(),
    }),
  ]),
  message: word.describe('The text of the fault, the refusal or the negative acknowledgement.'),
  http: z.union([
    status,
    mapping({ status, headers: headers.optional(), body: text(z.string()).optional() }),
  ]),
  connection: z.enum(CONNECTIONS).describe('Drops the connection, or never answers.'),
  delay: duration.describe('How long to wait before answering.'),
  slowBody: duration.describe('How long the body takes to arrive.'),
  cutOff: z
    .union([boolean(), count()])
    .describe('Closes the connection after this many bytes of the body. true is half.'),
  processed: boolean().describe('Applies the upload before the failure.'),
}).partial();

function checkRule({ when = {}, respond: response }: Rule, complain: Complain): void {
  oneAtMost(response, ['fault', 'resultCode', 'http', 'connection', 'document'], ['respond'], complain);
  const { document } = response;
  if (document) {
    oneAtMost(document, ['file', 'text'], ['respond', 'document'], complain);
    if ((document.file ?? document.text) === undefined)
      complain(['respond', 'document'], 'needs file or text');
    if (acknowledgementRule(response).kind === 'negative')
      complain(
        ['respond', 'acknowledgement'],
        'cannot be negative with a document. Save a negative one instead',
      );
  }
  checkService(when, response, complain);
}

function checkExpectation(expectation: Expectation, complain: Complain): void {
  for (const bound of ['atLeast', 'atMost'] as const)
    oneAtMost(expectation, ['count', 'never', 'order', bound], [], complain);
  oneAtMost(expectation, ['never', 'order', 'outcome'], [], complain);
  if ((expectation.atLeast ?? 0) > (expectation.atMost ?? Infinity)) complain(['atMost'], 'is below atLeast');
  for (const key of ['when', 'order', 'outcome', 'backoff'] as const)
    oneAtMost(expectation, ['delivered', key], [], complain);
  oneAtMost(expectation, ['never', 'backoff'], [], complain);
  oneAtMost(expectation, ['order', 'backoff'], [], complain);
  const { backoff, since } = expectation;
  if (!backoff) return;
  if (!(backoff.atLeast ?? backoff.atMost)) complain(['backoff'], 'needs atLeast or atMost');
  if (since === 'start')
    complain(['since'], 'cannot be start with backoff, since pauses are measured as they happen');
}

const rule = mapping({
  description: word.optional(),
  when: mapping(whenKeys).partial().optional().describe('Which requests. Without it, all.'),
  times: count().optional().describe('How often the rule fires. Without it, always.'),
  after: count().optional().describe('How many matching requests to let by first.'),
  probability: number(z.number().min(0).max(1))
    .optional()
    .describe('The chance of firing, drawn from the seed.'),
  required: boolean().optional().describe('Makes it a failed check if the rule never fires.'),
  respond,
});

const expectation = mapping({
  description: word,
  when: whenAnswered,
  count: count(),
  atLeast: count(),
  atMost: count(),
  never: boolean(),
  outcome: outcome.describe('The outcome of every request that matches.'),
  order: z.array(whenAnswered).min(2).describe('Requests that must come in this order.'),
  backoff: mapping({ atLeast: anyOf(duration), atMost: anyOf(duration) })
    .partial()
    .describe(
      'The pause after each failed request. A list is for failures in a row, and its last item repeats.',
    ),
  delivered: mapping({
    party: anyOf(word).describe("The receiving party's id or code."),
    dataFlow: anyOf(namedCode('dataFlow', OUTBOUND_FLOWS, whyNotDelivered)),
    package: anyOf(namedCode('dataPackage', PACKAGE_CODES, whyNoPackage)),
    channel: anyOf(z.enum(CHANNELS)),
  })
    .partial()
    .describe("Counts the messages that reached a party's own server or queue, in place of requests."),
  since: z
    .enum(['load', 'start'])
    .describe("Count from this scenario's loading, or from the sandbox's start."),
}).partial();

export const scenarioKeys = {
  $schema: z.string(),
  description: word,
  include: anyOf(word).describe('Scenarios that ship, which are loaded before this one.'),
  clock: mapping({ now: time, frozen: boolean() }).partial(),
  limits: mapping({
    valuesPerRequest: count(0, 2_000_000),
    valuesPerMinute: count(),
    packageBytes: count(100_000, DEFAULT_LIMITS.packageBytes),
    journalEntries: count(1, 100_000),
    journalBytes: count(1024, 2 ** 30),
  }).partial(),
  settings: mapping({
    consumptionSign: sign.describe('The sign of consumption on the wire.'),
    paymentSign: sign.describe('The sign of a SettlementAmount that the party pays.'),
    inQty: deviation.describe("What InQty holds in a BRP's imbalance. OutQty holds the other."),
    salesPrice: deviation.describe('What the prices B24 and Z74 apply to. B25 and Z75 apply to the other.'),
    realism: someOrAll(REALISM).describe(
      'Makes generated data arrive late, get revised and follow the market of its date.',
    ),
  }).partial(),
  guests: list(word).describe('Usernames that the market lacks, and that log in with any password.'),
  rules: list(checked<Rule>(rule, checkRule)).describe('The first rule that matches and has uses left wins.'),
  expect: list(checked<Expectation>(expectation, checkExpectation)),
  market: marketChangesSchema.describe('Changes to the market, in the format of --market.'),
  data: list(dataChange).describe('Values to pin or remove.'),
  quirks: someOrAll(QUIRKS),
};

export const scenarioSchema: z.ZodType<Scenario> = mapping(scenarioKeys, marketAsScenario).partial();
