import { energyAccountReport } from '../../../documents/energy-account/format.js';
import {
  MGA_IMBALANCE,
  accountFields,
  accountHeader,
  deviationColumns,
} from '../../../documents/energy-account/results.js';
import { BRP, DSO } from '../../../codes/codes.js';
import { isFinal } from '../../../settlement/gates.js';
import { mgaImbalanceResults } from '../../../settlement/results.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { mga } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';
import { meteringViewers, reviewDatahubResolution } from '../metering.js';

export const mgaImbalanceFlow: SeriesFlow = {
  code: 'MIM',
  roles: [BRP, DSO],
  visibility:
    'A DSO or datahub sees its MGAs. A BRP sees those whose imbalance retailer is its own by the consumption RBR.',
  resolutions: RESOLUTIONS,
  attributes: [mga()],
  format: energyAccountReport,
  hasUniqueIds: true,
  check: reviewDatahubResolution,

  offers: (market) =>
    mgaImbalanceResults(market).map(({ series, span, mga: area, brp, dso, datahub }) => ({
      id: area.id,
      series,
      span,
      viewers: meteringViewers({ brp, dso, datahub }),
      filters: { MGA: area.id },
      fields: accountFields(MGA_IMBALANCE, area, brp),
    })),

  header: ({ now }, shown) => accountHeader(isFinal(shown, now)),
  columns: deviationColumns,
};
