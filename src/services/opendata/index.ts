import type { ServiceDescriptor } from '../descriptor.js';

export const OPEN_DATA_PATH = '/opendata';

/** eSett's data sets. Each is the first segment of its routes. */
export const OPEN_DATA_FLOWS = [
  'EXP01',
  'EXP03',
  'EXP04',
  'EXP05',
  'EXP06',
  'EXP08',
  'EXP09',
  'EXP13',
  'EXP14',
  'EXP15',
  'EXP16',
  'EXP17',
  'EXP18',
] as const;
export type DataSet = (typeof OPEN_DATA_FLOWS)[number];

export const PARAMETER_NAMES = [
  'brpName',
  'code',
  'country',
  'dsoName',
  'end',
  'mba',
  'mga',
  'mgaCode',
  'mgaName',
  'mgaType',
  'name',
  'resolution',
  'retailerName',
  'start',
] as const;
export type ParameterName = (typeof PARAMETER_NAMES)[number];

/** A request as a file holds it: a URL or a path, alone or as a request line. It gives the route and the query. */
export const REQUEST_LINE = /^\s*(?:GET\s+)?(?:https?:\/\/\S*?|\/\S*?)?(\/EXP\d+\/\S*)/i;

export const OPEN_DATA = {
  name: 'opendata',
  title: 'Open Data',
  paths: [OPEN_DATA_PATH],
  method: 'GET',
  hasWsdl: false,
  descriptionPath: '/openapi',
  flows: OPEN_DATA_FLOWS,
  attributes: ['route', ...PARAMETER_NAMES],
  queryParameters: PARAMETER_NAMES,
  faults: [],
  resultCodes: [],
  acknowledges: false,
  recognises: ({ start }) => REQUEST_LINE.test(start),
  replays: ({ root }) => root === '',
  pathInMock(path) {
    const route = /\/EXP\d+\/.*/i.exec(path)?.[0];
    return route && OPEN_DATA_PATH + route;
  },
} as const satisfies ServiceDescriptor;
