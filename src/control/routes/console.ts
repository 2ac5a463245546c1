import type { Route } from '../route.js';
import { catalogueRoutes } from './catalogue.js';
import { marketRoutes } from './market.js';
import { messageRoutes } from './messages.js';
import { requestRoutes } from './requests.js';
import { ruleRoutes } from './rules.js';

/** What the Online Service lets a person do. The console is built on these, and scripts may use them too. */
export const consoleRoutes: Route[] = [
  ...catalogueRoutes,
  ...marketRoutes,
  ...messageRoutes,
  ...requestRoutes,
  ...ruleRoutes,
];
