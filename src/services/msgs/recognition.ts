import type { Format, ReadDocument } from '../../documents/model.js';
import type { InboundFlow } from './flow.js';

// Flows say in data how they are recognised, so that two which could take the same document are found at once.

type Marked = Pick<InboundFlow, 'code' | 'formats' | 'recognisedBy' | 'recognisedBySeries'>;

/** A header value that is absent does not count against a flow, as the schema will refuse the document for it. */
function fits({ recognisedBy, recognisedBySeries: mark }: Marked, { header, series }: ReadDocument): boolean {
  return (
    Object.entries(recognisedBy).every(([name, codes]) =>
      codes.includes(header.values[name]?.text ?? codes[0]),
    ) &&
    (!mark || (series.at(0)?.values[mark.element]?.text === mark.code) === mark.isPresent)
  );
}

/** The flows that a document may belong to. Only one that lacks a header value can have several. */
export const flowsFitting = <Flow extends Marked>(
  flows: readonly Flow[],
  format: Format,
  document: ReadDocument,
): Flow[] => flows.filter((flow) => flow.formats.includes(format) && fits(flow, document));

function areApart(a: Marked, b: Marked): boolean {
  const [x, y] = [a.recognisedBySeries, b.recognisedBySeries];
  const isSame = (one: Format, other: Format): boolean =>
    one.root === other.root && one.namespace === other.namespace;
  return (
    !a.formats.some((format) => b.formats.some((other) => isSame(format, other))) ||
    Object.entries(a.recognisedBy).some(
      ([name, codes]) => name in b.recognisedBy && !codes.some((code) => b.recognisedBy[name].includes(code)),
    ) ||
    Boolean(
      x &&
      y &&
      x.element === y.element &&
      (x.code === y.code ? x.isPresent !== y.isPresent : x.isPresent && y.isPresent),
    )
  );
}

/** Returns the flows, once it is certain that no document fits two of them. */
export function withoutOverlap<Flow extends Marked>(flows: readonly Flow[]): readonly Flow[] {
  flows.forEach((flow, index) => {
    const rival = flows.slice(0, index).find((other) => !areApart(flow, other));
    if (rival)
      throw new Error(
        `One document could be both ${rival.code} and ${flow.code}. Tell them apart in recognisedBy or recognisedBySeries.`,
      );
  });
  return flows;
}
