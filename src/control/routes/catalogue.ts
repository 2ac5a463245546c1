import * as z from 'zod';
import { nameOf } from '../../codes/naming.js';
import { FIELDS } from '../../market/fields.js';
import type { Field } from '../../market/fields.js';
import type { Market } from '../../market/market.js';
import { loadService } from '../../services/load.js';
import { SERVICES } from '../../services/registry.js';
import { loadScenarios, shippedFile, shippedNames } from '../../scenario/load.js';
import type { ChannelUrls, ControlApi } from '../route.js';
import { codeListsView, endpointView, flowView } from '../views.js';
import type { CodeListsView, EndpointView, FlowView } from '../views.js';

function endpointsAt(base: string, { sftpUrl, smtpUrl, amqpUrl }: ChannelUrls): EndpointView[] {
  const services = SERVICES.map(({ title, paths: [path], hasWsdl, descriptionPath }): EndpointView => ({
    name: title,
    url: base + path,
    wsdlUrl: hasWsdl ? `${base}${path}?wsdl` : undefined,
    openApiUrl: descriptionPath && `${base}${path}${descriptionPath}?format=json`,
  }));
  const channels = Object.entries({ SFTP: sftpUrl, Mail: smtpUrl, 'ECP/EDX': amqpUrl }).flatMap(
    ([name, url]) => (url ? [{ name, url }] : []),
  );
  // The channels belong to the Messaging Service, and so follow it.
  return services.toSpliced(SERVICES.findIndex(({ name }) => name === 'msgs') + 1, 0, ...channels);
}

async function describeFlows(market: Market): Promise<FlowView[]> {
  const lists = SERVICES.map(async ({ name: service, title: serviceTitle }) =>
    ((await loadService(service)).describeFlows?.(market) ?? []).map((flow): FlowView => ({
      service,
      serviceTitle,
      title: nameOf('dataFlow', flow.code) ?? flow.code,
      ...flow,
    })),
  );
  return (await Promise.all(lists)).flat();
}

function marketCodeLists(): CodeListsView {
  const listsOf = (fields: Record<string, Field>): [string, string][] =>
    Object.entries(fields).flatMap(([key, field]) =>
      field.kind === 'choice' && field.list ? [[key, field.list]] : [],
    );
  return Object.fromEntries(
    Object.entries(FIELDS).map(([section, fields]) => [section, Object.fromEntries(listsOf(fields))]),
  );
}

export function catalogueRoutes(api: ControlApi): void {
  api.get(
    '/market/code-lists',
    {
      schema: {
        summary: 'For each key of the market that holds a code, by section, its list in /codes',
        response: { 200: codeListsView },
      },
    },
    marketCodeLists,
  );

  api.get(
    '/endpoints',
    {
      schema: {
        summary: "The addresses of the sandbox's services, and of the channels that are on",
        response: { 200: z.array(endpointView) },
      },
    },
    ({ mock, sandbox }) => endpointsAt(mock.urlOf(sandbox), mock.channelUrls(sandbox)),
  );

  api.get(
    '/flows',
    {
      schema: {
        summary: "The data flows of eSett's services, with their roles, request attributes and routes",
        response: { 200: z.array(flowView) },
      },
    },
    ({ sandbox }) => describeFlows(sandbox.market),
  );

  api.get(
    '/scenarios',
    {
      schema: {
        summary: 'The scenarios that ship',
        response: { 200: z.array(z.object({ name: z.string(), description: z.string().optional() })) },
      },
    },
    () =>
      shippedNames().map((name) => ({
        name,
        description: loadScenarios(shippedFile(name)).at(-1)?.data.description,
      })),
  );
}
