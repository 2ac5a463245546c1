import { energyColumn } from '../../../documents/columns.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { scheduleFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, NEMO, TSO } from '../../../codes/codes.js';
import { pxFlowsOf } from '../../../series/px-flows.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { pxProcess } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

const sections = ['mbas', 'externalAreas'] as const;

export const pxFlows: SeriesFlow = {
  code: 'PXF',
  roles: [BRP, NEMO],
  visibility: 'A BRP sees the borders whose trade it answers for, and the NEMO all.',
  resolutions: RESOLUTIONS,
  attributes: [
    pxProcess,
    { name: 'InArea', description: 'The importing MBA', sections },
    { name: 'OutArea', description: 'The exporting MBA', sections },
  ],
  format: scheduleDocument,

  *offers(market) {
    for (const border of market.all('borders')) {
      for (const { series, validity, process, businessType, inArea, outArea } of pxFlowsOf(border)) {
        for (const { span, brp } of slices(validity, { brp: border.brp })) {
          yield {
            id: `${outArea.id.slice(0, 12)}-${inArea.id.slice(0, 12)}-${process}-${businessType}`,
            series,
            span,
            viewers: [
              [BRP, brp],
              [NEMO, 'all'],
              [TSO, border.mba.tso],
              [TSO, border.neighbour?.tso],
            ],
            filters: { ProcessType: process, InArea: inArea.id, OutArea: outArea.id },
            fields: scheduleFields(businessType, { InArea: inArea, OutArea: outArea }),
          };
        }
      }
    }
  },

  header: ({ values: { ProcessType = [] } }) => scheduleHeader('A55', ProcessType[0]),
  columns: (flow) => [energyColumn('Qty', flow)],
};

/** The guide lists this flow and gives it no chapter. */
export const pxFlowsToTso: SeriesFlow = {
  ...pxFlows,
  code: 'PXP_TSO',
  roles: [TSO],
  visibility: 'A TSO sees the borders of its own MBAs.',
};
