import type { Route } from '../route.js';

export const neighbourRoutes: Route[] = [];
