import { child, children } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { readBlock } from '../layout.js';
import type { Block, ReadDocument, ReadSeries, ReadValue } from '../model.js';
import { readPoints } from '../read-points.js';
import type { PointSpelling, TakenPoints } from '../read-points.js';
import { codingSchemeOf } from './schemes.js';

const POINT = 'ObservationIntervalObservationPeriod';
const SERIES = 'PayloadEnergyTimeSeries';

export const EBIX_POINTS: PointSpelling = {
  parent: SERIES,
  element: POINT,
  position: 'Sequence',
  textOf: (leaf) => leaf.text.trim(),
};

/** A party or a place is an element around an Identification. It is read as one value. */
function readLeaf(element: XmlElement): ReadValue | undefined {
  const isWrapper = /(Party|Location)$/.test(element.name);
  const leaf = isWrapper ? child(element, 'Identification') : element;
  if (!leaf || leaf.children.length > 0) return undefined;
  return { text: leaf.text.trim(), codingScheme: codingSchemeOf(leaf.attributes), offset: leaf.offset };
}

/** Lifts the values of the groups into the block, as their names are unique but for Identification. */
function flatten({ offset, values, groups }: Block): Block {
  const nested = Object.values(groups).flatMap((blocks) => Object.entries(blocks?.[0].values ?? {}));
  const Product = groups.ProductIncludedProductCharacteristic?.[0].values.Identification;
  return { offset, values: { ...Object.fromEntries(nested), ...values, Product }, groups: {} };
}

function readSeries(element: XmlElement, taken?: TakenPoints): ReadSeries {
  const block = flatten(readBlock(element, readLeaf, POINT));
  const { Identification, ResolutionDuration, Start, End } = block.values;
  const period = {
    offset: Start?.offset ?? element.offset,
    interval: `${Start?.text}/${End?.text}`,
    resolution: ResolutionDuration?.text ?? '',
    ...readPoints(element, EBIX_POINTS, taken),
  };
  return { ...block, id: Identification?.text ?? '', periods: [period] };
}

export function readEbix(root: XmlElement, taken?: TakenPoints): ReadDocument {
  const header = flatten(readBlock(root, readLeaf, SERIES));
  const { Identification, DocumentType, SenderEnergyParty, RecipientEnergyParty } = header.values;
  return {
    heading: {
      id: Identification,
      type: DocumentType,
      sender: SenderEnergyParty,
      receiver: RecipientEnergyParty,
    },
    header,
    series: children(root, SERIES).map((element) => readSeries(element, taken)),
  };
}
