import * as z from 'zod';
import { nameOf } from '../../codes/naming.js';
import type { Party } from '../../market/entities.js';
import { PACKAGE_CODES, rolesForPackage } from '../../market/packages.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { packageDayAfter, packagesAt, spanOfPackages } from '../../services/msgs/packages/calendar.js';
import { formatSeconds, formatSpan } from '../../time/iso.js';
import { packagesView } from '../packages-view.js';
import type { PackagesView } from '../packages-view.js';
import type { ControlApi } from '../route.js';
import { findParty } from './find-party.js';

async function viewOfPackages(sandbox: Sandbox, party: Party): Promise<PackagesView> {
  const { planPackage } = await import('../../services/msgs/packages/plan.js');
  const day = packageDayAfter(sandbox.clock.now());
  const packages = PACKAGE_CODES.filter((code) => rolesForPackage(party, code).length > 0).map((code) => ({
    code,
    name: nameOf('dataPackage', code) ?? code,
    subscribed: party.packages?.includes(code) ?? false,
    series: planPackage(sandbox, party, code, day).reduce((sum, { seriesCount }) => sum + seriesCount, 0),
  }));
  return { next: formatSeconds(packagesAt(day)), period: formatSpan(spanOfPackages(day)), packages };
}

export function packageRoutes(api: ControlApi): void {
  api.get(
    '/parties/:id/packages',
    {
      schema: {
        summary: 'The data packages that a party can have, and what the next of each will hold',
        params: z.object({ id: z.string() }),
        response: { 200: packagesView },
      },
    },
    ({ sandbox, params: { id } }) => viewOfPackages(sandbox, findParty(sandbox.market, id)),
  );
}
