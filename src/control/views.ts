import * as z from 'zod';
import { EXCHANGE_CHANNELS } from '../journal/entry.js';
import { SERVICE_NAMES } from '../services/registry.js';
import { CODING_SCHEMES, ROLES } from '../codes/codes.js';
import { RIGHTS } from '../market/entities.js';
import { RESULT_CODES } from '../services/msgs/index.js';

// Responses whose types the console shares. Nothing here may need Node.

const word = z.string().optional();
const role = z.enum(ROLES);
const dates = {
  from: word.describe('UTC. Absent when it has always held.'),
  to: word.describe('UTC, and not included. Absent when there is no end.'),
};

export const endpointView = z.object({ name: z.string(), url: z.string(), wsdlUrl: word, openApiUrl: word });

const attributeView = z.object({
  name: z.string(),
  description: z.string(),
  required: z.boolean(),
  multiple: z.boolean(),
  choices: z.array(z.string()).optional(),
  codeList: word.describe('The list in /__mock/codes that names its choices.'),
  labels: z.record(z.string(), z.string()).optional().describe('Names for choices that no code list has.'),
  sections: z.array(z.string()).optional().describe('The sections of the market that hold its codes.'),
});

export const flowView = z.object({
  service: z.enum(SERVICE_NAMES),
  serviceTitle: z.string(),
  code: z.string(),
  title: z.string(),
  roles: z.array(role),
  visibility: word.describe('Who sees what.'),
  resolutions: z.array(z.string()),
  attributes: z.array(attributeView),
  routes: z
    .array(
      z.object({
        path: z.string(),
        summary: z.string(),
        parameters: z.array(attributeView),
        units: z.record(z.string(), z.string()).describe('By field, where it has one.'),
      }),
    )
    .optional()
    .describe('For a service that takes GET.'),
});

export const codeListsView = z.record(z.string(), z.record(z.string(), z.string()));

export const userView = z.object({
  id: z.string(),
  parties: z.array(z.string()),
  externalInterface: z.enum(RIGHTS),
  password: word.describe('Present only when it is the stock password.'),
});

export const partyView = z.object({
  id: z.string(),
  name: z.string(),
  code: z.string(),
  codingScheme: z.enum(CODING_SCHEMES),
  roles: z.array(z.object({ role, ...dates })),
  relations: z
    .array(z.object({ section: z.string(), id: z.string(), key: z.string(), ...dates }))
    .describe('The entries of the market that name the party, and under which key.'),
  flows: z
    .array(z.object({ code: z.string(), role, series: z.int().optional(), ...dates }))
    .describe('The INFS flows that are open to its roles, and how many series of each it may see.'),
});

export const inboundView = z.object({
  id: z.string().describe('Its message_id.'),
  time: z.string(),
  channel: z.enum(EXCHANGE_CHANNELS),
  party: word.describe('Who gets the acknowledgement.'),
  sender: word,
  dataFlow: word,
  documentId: word,
  documentVersion: z.int().optional(),
  resultCode: z.enum(RESULT_CODES),
  accepted: z.boolean(),
  explanation: word,
});

export const placeView = z.object({
  in: z.enum(['request', 'document']).describe('A document is an upload itself, without its envelope.'),
  line: z.int(),
  column: z.int().optional(),
  element: word,
  elementIndex: z.int().optional().describe("How many start tags come before the element's."),
  series: word,
  position: z.int().optional(),
});

export const findingView = z.object({
  code: z.string(),
  message: z.string(),
  line: z.int().optional(),
  place: placeView.optional(),
  advice: z.boolean().optional(),
});

/** How something that was sent by hand ended. */
export const outcomeView = z.object({
  entry: z.int().describe('Its id in the journal.'),
  service: z.enum([...SERVICE_NAMES, 'mock']),
  outcome: z.string(),
  failed: z.boolean(),
  explanation: word,
  line: z.int().optional(),
  place: placeView.optional(),
  findings: z.array(findingView),
  messageId: word,
  acknowledgement: z.enum(['accepted', 'rejected']).optional(),
});

export const seriesView = z.object({
  id: z.string(),
  fields: z.record(z.string(), z.string()).describe('Its elements in the document.'),
  codeLists: z
    .record(z.string(), z.string())
    .optional()
    .describe('For each field that holds codes, their list in /codes.'),
  starts: z.array(z.string()).describe('The start of each position, in UTC.'),
  ends: z.array(z.string()),
  columns: z.array(
    z.object({
      name: z.string(),
      values: z.array(z.union([z.number(), z.string(), z.null()])),
      codeList: word.describe('Where the values are codes, their list in /codes.'),
    }),
  ),
  components: z
    .array(
      z.object({
        name: z.string(),
        members: z.array(z.string()).describe('Ids in the market.'),
        values: z.array(z.number()),
      }),
    )
    .optional()
    .describe('For an imbalance, the MWh that add up to its surplus minus its deficit.'),
  surplusColumn: z
    .string()
    .optional()
    .describe('For an imbalance, the column of its surplus: OutQty or InQty.'),
});

export const answerView = outcomeView.extend({
  request: z.string().describe('The envelope, with its password masked.'),
  response: z.string(),
  series: z.array(seriesView),
});

export const routeAnswerView = outcomeView.extend({
  url: z.string(),
  response: z.string(),
  truncated: z.boolean().describe('Whether response is only the start of a long body.'),
});

export type RouteAnswerView = z.infer<typeof routeAnswerView>;
export type EndpointView = z.infer<typeof endpointView>;
export type FlowView = z.infer<typeof flowView>;
export type CodeListsView = z.infer<typeof codeListsView>;
export type UserView = z.infer<typeof userView>;
export type PartyView = z.infer<typeof partyView>;
export type InboundView = z.infer<typeof inboundView>;
export type OutcomeView = z.infer<typeof outcomeView>;
export type SeriesView = z.infer<typeof seriesView>;
export type AnswerView = z.infer<typeof answerView>;
