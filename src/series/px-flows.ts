import type { PxProcess } from '../codes/codes.js';
import type { Border, Named } from '../market/entities.js';
import { INTRADAY_AUCTIONS } from '../market/milestones.js';
import { ALWAYS, common, since } from '../time/span.js';
import type { Span } from '../time/span.js';
import { series } from './series.js';
import type { Series } from './series.js';

export interface PxFlow {
  series: Series;
  validity: Span[];
  process: PxProcess;
  businessType: string;
  inArea: Named;
  outArea: Named;
}

/** A border has a flow each way for each process. A cable has two: with its losses, and without. */
export function pxFlowsOf(border: Border): PxFlow[] {
  const { mba, neighbour, externalArea, directCurrent } = border;
  const other = neighbour ?? externalArea ?? mba;
  const processes: PxProcess[] = externalArea ? ['Z15'] : ['A01', 'A02', 'A19'];
  const businessTypes = externalArea ? ['A06'] : directCurrent ? ['B67', 'B68'] : ['A66'];
  const open = common(border.validity, mba.validity, other.validity);
  return processes.flatMap((process) =>
    businessTypes.flatMap((businessType) =>
      (['in', 'out'] as const).map((side) => ({
        series: series.pxFlow(border, process, side, businessType),
        validity: common(open, process === 'A02' ? since(INTRADAY_AUCTIONS) : ALWAYS),
        process,
        businessType,
        inArea: side === 'in' ? mba : other,
        outArea: side === 'in' ? other : mba,
      })),
    ),
  );
}
