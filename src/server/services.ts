import { INFS_PATH } from '../services/infs/names.js';
import { informationService } from '../services/infs/service.js';
import { messagingService } from '../services/msgs/service.js';
import { MSGS_PATH } from '../services/msgs/upload-request.js';
import type { HttpService } from '../exchange/service.js';
import { ELHUB_PATH, TRANSPARENCY_PATH } from '../services/neighbour-paths.js';

export interface Endpoint {
  /** The first is the one that is advertised. Any letter case will do. */
  paths: string[];
  load: () => HttpService | Promise<HttpService>;
}

export const ENDPOINTS: readonly Endpoint[] = [
  { paths: [INFS_PATH], load: () => informationService },
  // The guidelines print the address with a blank segment, which may stand for something.
  { paths: [MSGS_PATH, MSGS_PATH.replace('/MSGS/', '/MSGS/:segment/')], load: () => messagingService },
  {
    paths: [TRANSPARENCY_PATH],
    load: async () => (await import('../services/transparency/service.js')).transparencyService,
  },
  { paths: [ELHUB_PATH], load: async () => (await import('../services/elhub/service.js')).elhubService },
];
