import { oncePer } from '../../text/once-per.js';
import { nearest, quote, suggest } from '../../text/suggest.js';
import { describeBadCode } from '../../codes/check-character.js';
import { describeCode } from '../../codes/codes.js';
import { codeNamed, describeValue, describeValues, listOfElement } from '../../codes/naming.js';
import type { Market } from '../../market/market.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Settings } from '../../scenario/scenario.js';
import type { AttributeName } from './index.js';
import { FIRST_YEAR, LAST_YEAR, parseInterval } from '../../time/iso.js';
import { expand, parseResolution } from '../../time/resolution.js';
import type { Resolution } from '../../time/resolution.js';
import { ALWAYS, QUARTER_MS, quarterAt } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import type { Attribute } from './attributes.js';
import { authorisePeriod } from './authorise.js';
import type { Sender } from './authorise.js';
import { badRequest } from './faults.js';
import type { Component, StatusRequest } from './status-request.js';

/** A request that has passed its checks. */
export interface Query extends Sender {
  market: Market;
  now: number;
  settings: Settings;
  resolution: Resolution;
  /** The interval as it was asked for, and widened to whole periods. */
  asked: Span;
  span: Span;
  /** The parts of `span` in which the sender has its role. */
  entitled: Span[];
  /** Market ids and codes. */
  values: Partial<Record<AttributeName, string[]>>;
  offsetOf(name: AttributeName): number;
}

/** What may be asked of a flow. */
interface QueryForm {
  code: string;
  resolutions: readonly Resolution[];
  attributes: readonly Attribute[];
}

export const INTERVAL_FORM = 'yyyy-MM-ddTHH:mm:ssZ/yyyy-MM-ddTHH:mm:ssZ';

export function parseSpan(text: string): Span | undefined {
  const interval = parseInterval(text);
  return interval && { from: quarterAt(interval[0]), to: Math.ceil(interval[1] / QUARTER_MS) };
}

/** The components that give an attribute a value. */
export function componentsOf(
  request: StatusRequest,
  attribute: Pick<Attribute, 'name' | 'required' | 'multiple' | 'choices'>,
): Component[] {
  const { name, required, multiple, choices } = attribute;
  const named = request.components.filter((it) => it.name === name);
  const given = named.filter(({ code }) => code);
  if (required && given.length === 0) {
    const slip = request.components.find((it) => !it.name && nearest(it.label, [name]));
    const form = choices
      ? `, with ${describeValues(name, choices)}`
      : name === 'TimeInterval'
        ? `, as ${INTERVAL_FORM}`
        : '';
    const remedy =
      named.length > 0 ? 'Fill in the v of its RequestedAttributeValue' : 'Add a RequestComponent for it';
    const advice = slip ? `Is ${quote(slip.label)} meant to be ${name}?` : `${remedy}${form}.`;
    throw badRequest(
      `The attribute ${name} is mandatory.`,
      advice,
      (slip ?? named.at(0) ?? request.element).offset,
    );
  }
  if (!multiple && given.length > 1)
    throw badRequest(
      `The attribute ${name} may be given only once.`,
      'Send one request for each value.',
      given[1].offset,
    );
  return given;
}

/** The wire takes only codes, so whoever sent a name, or a code in lower case, is given the code. */
function adviceOn(name: AttributeName, given: string, choices: readonly string[]): string {
  const list = listOfElement(name);
  const meant = list && codeNamed(list, given, choices);
  return `Use ${describeValues(name, meant ? [meant] : choices)}.`;
}

function valueOf(attribute: Attribute, component: Component, exchange: Exchange): string {
  const { name, choices, sections, meanings } = attribute;
  const { code, offset } = component;
  const { market, clock } = exchange.sandbox;
  if (sections) {
    const entity = sections.map((section) => market.byCode(section, component)).find(Boolean);
    if (entity) return entity.id;
    const meant = sections
      .flatMap((section) => market.all(section))
      .find((it) => it.code === code || it.id === code);
    const advice = meant
      ? `Use v="${meant.code}" codingScheme="${meant.codingScheme}".`
      : 'The market has no such code. See "esett-mock market".';
    throw badRequest(
      `${name} ${describeCode({ ...component, code: code.slice(0, 80) })} is not known.`,
      advice + (meant ? '' : describeBadCode(component)),
      offset,
    );
  }
  const doubtful = attribute.doubtful?.(clock.now()) ?? {};
  const usual = Object.hasOwn(doubtful, code) ? doubtful[code] : undefined;
  if (usual) {
    const advice = usual === code ? 'eSett may refuse it.' : `Use ${describeValue(name, usual)}.`;
    exchange.addFinding(
      'doubtful-value',
      `The guide does not give ${code} as a ${name} at this date. ${advice}`,
      offset,
    );
  } else if (choices && !choices.includes(code)) {
    throw badRequest(`${quote(code)} is not a valid ${name}.`, adviceOn(name, code, choices), offset);
  }
  const value = usual ?? code;
  return meanings?.[value] ?? value;
}

function readTimes(request: StatusRequest, flow: QueryForm): Pick<Query, 'resolution' | 'asked' | 'span'> {
  const hasSeries = flow.resolutions.length > 0;
  const interval = componentsOf(request, { name: 'TimeInterval', required: hasSeries }).at(0);
  const asked = interval ? parseSpan(interval.code) : ALWAYS;
  if (!asked) {
    const advice = `Use ${INTERVAL_FORM}: UTC with a Z and no other offset, the end after the start, and years from ${FIRST_YEAR} to ${LAST_YEAR}.`;
    throw badRequest(`${quote(interval?.code ?? '')} is not a valid TimeInterval.`, advice, interval?.offset);
  }
  if (!hasSeries) return { resolution: 'PT15M', asked, span: asked };
  const [{ code, offset }] = componentsOf(request, {
    name: 'TimeResolution',
    required: true,
    choices: flow.resolutions,
  });
  const resolution = parseResolution(code);
  if (!resolution || !flow.resolutions.includes(resolution)) {
    throw badRequest(
      `${quote(code)} is not a valid TimeResolution for ${flow.code}.`,
      adviceOn('TimeResolution', code, flow.resolutions),
      offset,
    );
  }
  return { resolution, asked, span: expand(asked, resolution) };
}

/** The names of a flow's attributes, with the mandatory ones first. */
function namesOf(flow: QueryForm): { mandatory: string[]; known: string[] } {
  const mandatory = [
    'DataFlow',
    ...(flow.resolutions.length > 0 ? ['TimeInterval', 'TimeResolution'] : []),
    ...flow.attributes.flatMap(({ name, required }) => (required ? name : [])),
  ];
  const known = [...new Set([...mandatory, 'TimeInterval', ...flow.attributes.map(({ name }) => name)])];
  return { mandatory, known };
}

const namesOfFlow = oncePer(namesOf);

function reviewComponents({ components }: StatusRequest, flow: QueryForm, exchange: Exchange): void {
  const { mandatory, known } = namesOfFlow(flow);
  const isGiven = (name: string): boolean => components.some((it) => it.name === name && it.code);
  const missing = mandatory.filter((name) => !isGiven(name));
  for (const { name = '', label, code, offset } of components) {
    if (!known.includes(name)) {
      exchange.addFinding(
        'unknown-attribute',
        `${flow.code} has no attribute ${quote(label)}, so it was ignored. ${suggest(label, known)}`,
        offset,
      );
    } else if (name === 'TimeInterval' && /:\d\d\.\d/.test(code)) {
      exchange.addFinding(
        'fractional-seconds',
        `The TimeInterval has fractions of a second, which the guides never show. Use ${INTERVAL_FORM}.`,
        offset,
      );
    } else if (!code && !missing.includes(name)) {
      exchange.addFinding(
        'empty-attribute',
        `${name} is empty, so it was ignored. Leave the RequestComponent out.`,
        offset,
      );
    }
  }
}

export function readQuery(
  request: StatusRequest,
  flow: QueryForm,
  sender: Sender,
  exchange: Exchange,
): Query {
  const { market, clock, scenario } = exchange.sandbox;
  reviewComponents(request, flow, exchange);
  const { resolution, asked, span } = readTimes(request, flow);
  const values: Query['values'] = {};
  for (const attribute of flow.attributes) {
    const components = componentsOf(request, attribute);
    if (components.length > 0)
      values[attribute.name] = components.map((it) => valueOf(attribute, it, exchange));
  }
  const offsetOf = (name: AttributeName): number =>
    (request.components.find((it) => it.name === name) ?? request.element).offset;
  const entitled = authorisePeriod(sender, span, offsetOf('TimeInterval'));
  return {
    party: sender.party,
    role: sender.role,
    resolution,
    asked,
    span,
    market,
    now: clock.now(),
    settings: scenario.settings,
    entitled,
    values,
    offsetOf,
  };
}
