import type { Role } from '../../../codes/codes.js';
import type { Document, Format } from '../../../documents/model.js';
import type { Party } from '../../../market/entities.js';
import { QUARTER_ISP } from '../../../market/milestones.js';
import { rolesForPackage } from '../../../market/packages.js';
import type { PackageCode } from '../../../market/packages.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { countPositions } from '../../../settlement/aggregate.js';
import type { Books } from '../../../settlement/books.js';
import type { Day } from '../../../time/cet.js';
import { clip, union } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import { answer } from '../../infs/answer.js';
import type { Query } from '../../infs/query.js';
import { select } from '../../infs/select.js';
import type { Selected } from '../../infs/select.js';
import { packagesAt, spanOfPackages } from './calendar.js';
import { CONFIRMATIONS, confirmationOf } from './confirmation.js';
import { requestsOf } from './contents.js';
import type { Request } from './contents.js';

/** One document of a package. No value has been worked out yet. */
export interface PlannedDocument {
  /** Tells it from the package's other documents, whichever of them have data. */
  key: string;
  dataFlow: string;
  format: Format;
  role: Role;
  interval: Span;
  seriesCount: number;
  valueCount: number;
  /** Its series, and the header's elements apart from the addressing. */
  read(): Promise<Document>;
}

interface Selection {
  query: Query;
  selected: Selected[];
}

function selectFor(
  { scenario }: Sandbox,
  books: Books,
  { party, role, span }: Pick<Query, 'party' | 'role' | 'span'>,
  { flow, values }: Request,
): Selection {
  const hasQuarters = span.from >= QUARTER_ISP && flow.resolutions.includes('PT15M');
  const query: Query = {
    party,
    role,
    market: books.market,
    now: books.now,
    settings: scenario.settings,
    resolution: hasQuarters ? 'PT15M' : 'PT1H',
    asked: span,
    span,
    entitled: clip(union(spansOf(party.roles, role)), span),
    values,
    offsetOf: () => 0,
  };
  return { query, selected: select(flow, query, books) };
}

function sizeOf(
  { query, selected }: Selection,
  seriesEach = 1,
): Pick<PlannedDocument, 'seriesCount' | 'valueCount'> {
  const positions = selected.reduce((sum, { spans }) => sum + countPositions(spans, query.resolution), 0);
  return { seriesCount: seriesEach * selected.length, valueCount: seriesEach * positions };
}

/** The documents of a party's package on one day, as the books stand when it goes out. */
export function planPackage(sandbox: Sandbox, party: Party, code: PackageCode, day: Day): PlannedDocument[] {
  const books = sandbox.booksAt(packagesAt(day));
  const span = spanOfPackages(day);
  const planned = rolesForPackage(party, code).flatMap((role): PlannedDocument[] => {
    const ask = (request: Request): Selection => selectFor(sandbox, books, { party, role, span }, request);
    const common = { role, interval: span };
    if (code === 'BICO' || code === 'MGCO') {
      const { matched, format } = CONFIRMATIONS[code];
      const selection = ask(requestsOf(matched, role)[0]);
      const read = (): Promise<Document> => confirmationOf(code, books, selection.query, selection.selected);
      // Each series comes with its delta.
      return [{ ...common, key: role, dataFlow: code, format, ...sizeOf(selection, 2), read }];
    }
    return requestsOf(code, role).map((request, index) => {
      const { flow } = request;
      const selection = ask(request);
      const size = sizeOf(selection);
      const read = (): Promise<Document> =>
        answer({ flow, books, header: {}, ...selection, valueCount: size.valueCount });
      return { ...common, key: `${role} ${index}`, dataFlow: flow.code, format: flow.format, ...size, read };
    });
  });
  return planned.filter(({ seriesCount }) => seriesCount > 0);
}
