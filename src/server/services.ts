import { INFS_PATH } from '../infs/names.js';
import { informationService } from '../infs/service.js';
import { messagingService } from '../msgs/channels/webservice/service.js';
import { MSGS_PATH } from '../msgs/channels/webservice/upload-request.js';
import type { HttpService } from '../sandbox/http-service.js';
import { ELHUB_PATH, TRANSPARENCY_PATH } from '../sandbox/neighbour-paths.js';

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
    load: async () => (await import('../neighbours/transparency/service.js')).transparencyService,
  },
  { paths: [ELHUB_PATH], load: async () => (await import('../neighbours/elhub/service.js')).elhubService },
];
