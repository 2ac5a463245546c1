import * as z from 'zod';
import { boolean, mapping, number, text } from '../input/validate.js';
import { CHANNELS } from './channels.js';
import type { Channels } from './channels.js';
import { ROLES } from '../codes/codes.js';
import { namedCode } from '../codes/schema.js';
import { DATE_HINT, isDate } from './dates.js';
import type { Section } from './entities.js';
import { FIELDS, SECTIONS, isDated } from './fields.js';
import type { Field } from './fields.js';
import type { MarketChanges, MarketInput, MarketPatch } from './market-file.js';
import { PACKAGE_CODES, whyNoPackage } from './packages.js';
import { scenarioAsMarket } from './wrong-kind.js';

const line = (maxLength: number): z.ZodType<string> =>
  text(
    z
      .string()
      .min(1)
      .max(maxLength)
      .regex(/^\P{Cc}*$/u, 'must be one line of text'),
  );

const date = text(z.string().refine(isDate, `must be ${DATE_HINT}`));
const dates = { from: date.optional(), to: date.optional() };
const validity = { ...dates, periods: z.array(mapping(dates)) };
const role = namedCode('role', ROLES);
const port = number(z.int().min(1).max(65_535)).optional();
const login = { username: line(200), password: line(200) };
const ownLogin = { username: login.username.optional(), password: login.password.optional() };
const address = line(254).refine(
  (value) => /^[^\s@<>,;"]+@[^\s@<>,;"]+$/.test(value),
  'must be a mail address',
);
const url = line(2000).refine(
  (value) => /^https?:\/\/[^@/]+(\/|$)/i.test(value) && URL.canParse(value),
  'must be an http or https URL without a login in it',
);

/** Each key may also be null, which removes it. */
function removable<Shape extends Record<string, z.ZodType>>(shape: Shape): z.ZodType {
  return mapping(Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, schema.nullish()])));
}

const channels = removable({
  preferred: z.enum(CHANNELS),
  webservice: removable({ ...ownLogin, outgoing: mapping({ url, ...login }) }),
  sftp: removable({
    ...ownLogin,
    outgoing: mapping({ host: line(253), port, folder: line(1000).nullish(), ...login }),
  }),
  mail: removable({ outgoing: mapping({ address, host: line(253), port }) }),
  amqp: removable({
    ...ownLogin,
    endpointCode: line(35),
    senderApplication: line(200),
    businessTypePrefix: line(35),
  }),
  utilts: removable({ address, interchangePartyId: line(35) }),
} satisfies Record<keyof Channels, z.ZodType>);

function schemaOf(field: Field): z.ZodType {
  const value = schemaOfKind(field);
  if (!field.continuous || field.kind === 'relation') return value;
  return z.union([value, z.array(mapping({ value, ...dates }))]);
}

function schemaOfKind(field: Field): z.ZodType {
  const id = line(254);
  switch (field.kind) {
    case 'text':
      return line(field.maxLength);
    case 'choice':
      return field.list ? namedCode(field.list, field.choices) : z.enum(field.choices);
    case 'megawatts':
      return number(z.number().min(0).max(20_000));
    case 'euros':
      return number(z.number().min(0).max(1_000_000));
    case 'flag':
      return boolean();
    case 'roles':
      return z.array(z.union([role, mapping({ role, ...dates })]));
    case 'channels':
      return channels;
    case 'packages':
      return z.array(namedCode('dataPackage', PACKAGE_CODES, whyNoPackage)).max(100);
    case 'reference':
      return id;
    case 'references':
      return z.array(id);
    case 'relation':
      return z.union([id, z.array(mapping({ id, ...dates }))]);
  }
}

// An id becomes a series identification, which has 35 characters and may get a suffix.
const entryId = z
  .string()
  .refine(
    (id) => !/[\u0300-\u036f]/.test(id),
    'has an accent that is saved apart from its letter. Type the id again',
  )
  .regex(
    /^[\p{L}\d][\p{L}\d._-]{0,29}$/u,
    'an id has at most 30 letters, digits, dots, hyphens and underscores',
  );
const username = z
  .string()
  .regex(/^[^\p{Cc}_][^\p{Cc}]{0,253}$/u, 'a username is one line of at most 254 characters');

function schemaOfSection(section: Section): z.ZodType {
  const fields = Object.entries<Field>(FIELDS[section]).map(
    ([key, field]) => [key, schemaOf(field)] as const,
  );
  const entry = removable({ ...Object.fromEntries(fields), ...(isDated(section) && validity) });
  return z.record(section === 'users' ? username : entryId, entry.nullable());
}

// Most scenarios leave the market alone, and need not wait for these to be built.
const sections = Object.fromEntries(
  SECTIONS.map((section) => [section, z.lazy(() => schemaOfSection(section)).optional()]),
);

const csv = z
  .record(z.string(), z.string())
  .describe('Entries as the text of CSV files, by the name of their section.')
  .optional();
const balance = z
  .enum(['auto', 'none'])
  .describe('auto adds the exchanges and PX trades that are missing.')
  .optional();

/** A lasting change has no generated values, and so nothing to balance. */
export const marketPatchSchema = mapping({ csv, ...sections }, scenarioAsMarket) as z.ZodType<MarketPatch>;

export const marketChangesSchema = mapping(
  { balance, csv, ...sections },
  scenarioAsMarket,
) as z.ZodType<MarketChanges>;

export const marketFileSchema = mapping(
  {
    $schema: z.string().optional(),
    extends: z.enum(['default', 'none']).optional(),
    balance,
    csv,
    ...sections,
  },
  scenarioAsMarket,
) as z.ZodType<MarketInput>;
