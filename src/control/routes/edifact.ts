import type { Route } from '../route.js';

export const edifactRoutes: Route[] = [];
