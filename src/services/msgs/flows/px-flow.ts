import { cimScheduleDocument } from '../../../documents/cim/format.js';
import type { ReadSeries } from '../../../documents/model.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { scheduleFields, scheduleHeader } from '../../../documents/series-fields.js';
import { ACTIVE_ENERGY, NEMO, PX_PROCESSES, TSO, describeCode } from '../../../codes/codes.js';
import type { Border, Named } from '../../../market/entities.js';
import { pxFlowsOf } from '../../../series/px-flows.js';
import type { PxFlow } from '../../../series/px-flows.js';
import { GATES } from '../../../settlement/gates.js';
import { covers } from '../../../time/span.js';
import type { Inbound } from '../checks/inbound.js';
import { reject } from '../checks/rejection.js';
import { energy } from '../checks/samples.js';
import { codeOf, lookUp, oneOf, required } from '../checks/values.js';
import type { InboundFlow } from '../flow.js';

type Names = Record<'inArea' | 'outArea' | 'process' | 'businessType' | 'unit' | 'quantity', string>;

function takeFlow(
  report: ReadSeries,
  message: Inbound,
  names: Names,
  checkBorder?: (border: Border) => void,
): void {
  const { market, header } = message;
  const areaOf = (name: string): Named =>
    market.byCode('externalAreas', codeOf(required(report, name))) ?? lookUp(market, 'mbas', report, name);
  const [inArea, outArea] = [names.inArea, names.outArea].map(areaOf);
  const isThisWay = (flow: PxFlow): boolean => flow.inArea === inArea && flow.outArea === outArea;
  const border = market.within('borders', inArea).find((it) => pxFlowsOf(it).some(isThisWay));
  if (!border)
    reject(
      'area',
      `${describeCode(inArea)} and ${describeCode(outArea)} have no border.`,
      report.values[names.inArea]?.offset,
    );
  checkBorder?.(border);

  const flows = pxFlowsOf(border).filter(isThisWay);
  const process = oneOf(header, names.process, [...new Set(flows.map((it) => it.process))], 'process');
  const ofProcess = flows.filter((it) => it.process === process);
  const types = ofProcess.map((it) => it.businessType);
  const flow = ofProcess[types.indexOf(oneOf(report, names.businessType, types, 'businessType'))];
  for (const period of message.periods(report)) {
    message.demandExists(flow, 'The flow', period);
    message.report(
      flow.series,
      period,
      { ...energy(report, names.unit, names.quantity), unsigned: true },
      message.role === TSO ? GATES.tsoData : GATES.pxData,
    );
  }
}

export const pxFlow: InboundFlow = {
  code: 'PXFI',
  formats: [scheduleDocument],
  recognisedBy: { DocumentType: ['A55'], ProcessType: PX_PROCESSES },
  roles: [NEMO],

  take(report, message) {
    takeFlow(report, message, {
      inArea: 'InArea',
      outArea: 'OutArea',
      process: 'ProcessType',
      businessType: 'BusinessType',
      unit: 'MeasurementUnit',
      quantity: 'Qty',
    });
  },

  example(builder) {
    const flow = builder.market
      .all('borders')
      .flatMap(pxFlowsOf)
      .find(({ validity }) => covers(validity, builder.ahead));
    if (!flow) return undefined;
    const fields = scheduleFields(flow.businessType, { InArea: flow.inArea, OutArea: flow.outArea });
    return {
      header: scheduleHeader('A55', flow.process),
      series: [builder.values(flow.series, builder.ahead, fields, 'Qty')],
    };
  },
};

const CIM_NAMES: Names = {
  inArea: 'in_Domain.mRID',
  outArea: 'out_Domain.mRID',
  process: 'process.processType',
  businessType: 'businessType',
  unit: 'measurement_Unit.name',
  quantity: 'quantity',
};

export const externalPxFlow: InboundFlow = {
  code: 'EPFI',
  formats: [cimScheduleDocument],
  recognisedBy: { type: ['A55'] },
  roles: [TSO],

  take(report, message) {
    takeFlow(report, message, CIM_NAMES, ({ mba, externalArea }) => {
      if (!externalArea)
        reject('area', 'Both areas are Nordic MBAs. The NEMO reports that flow, with PXFI.', report.offset);
      message.demandTso(mba, report.offset);
    });
  },

  example(builder) {
    const borders = builder.market
      .all('borders')
      .filter(({ mba, externalArea }) => externalArea && mba.tso === builder.party);
    const flow = borders.flatMap(pxFlowsOf).find(({ validity }) => covers(validity, builder.ahead));
    if (!flow) return undefined;
    const fields = {
      version: '1',
      businessType: flow.businessType,
      product: ACTIVE_ENERGY,
      objectAggregation: 'A01',
      [CIM_NAMES.inArea]: flow.inArea,
      [CIM_NAMES.outArea]: flow.outArea,
      [CIM_NAMES.unit]: 'MWH',
    };
    return {
      header: { type: 'A55', [CIM_NAMES.process]: flow.process, 'process.classificationType': 'A02' },
      series: [builder.values(flow.series, builder.ahead, fields, CIM_NAMES.quantity)],
    };
  },
};
