import { z } from 'zod';
import { nameOf } from '../../codes/naming.js';
import { FIELDS } from '../../market/fields.js';
import type { Field } from '../../market/fields.js';
import { codeListOf } from '../../services/infs/attributes.js';
import { FLOWS } from '../../services/infs/flows/index.js';
import { INBOUND } from '../../services/msgs/flows/index.js';
import { SERVICES } from '../../services/registry.js';
import { loadScenarios, shippedFile, shippedNames } from '../../scenario/load.js';
import type { ChannelUrls, ControlApi } from '../route.js';
import { codeListsView, endpointView, flowView } from '../views.js';
import type { CodeListsView, EndpointView, FlowView } from '../views.js';

function endpointsAt(base: string, { sftpUrl, smtpUrl, amqpUrl }: ChannelUrls): EndpointView[] {
  const services = SERVICES.map(({ title, paths: [path], hasWsdl }): EndpointView => ({
    name: title,
    url: base + path,
    wsdlUrl: hasWsdl ? `${base}${path}?wsdl` : undefined,
  }));
  const channels = Object.entries({ SFTP: sftpUrl, Mail: smtpUrl, 'ECP/EDX': amqpUrl }).flatMap(
    ([name, url]) => (url ? [{ name, url }] : []),
  );
  // The channels belong to the Messaging Service, and so follow it.
  return services.toSpliced(SERVICES.findIndex(({ name }) => name === 'msgs') + 1, 0, ...channels);
}

function describeFlows(): FlowView[] {
  const outbound = FLOWS.map(({ code, roles, visibility, resolutions, attributes }): FlowView => ({
    service: 'infs',
    code,
    title: nameOf('dataFlow', code) ?? code,
    roles: [...roles],
    visibility,
    resolutions: [...resolutions],
    attributes: attributes.map(({ name, description, required = false, multiple, choices, sections }) => ({
      name,
      description,
      required,
      multiple: multiple !== undefined,
      choices: choices && [...choices],
      codeList: codeListOf({ name, choices }),
      sections: sections && [...sections],
    })),
  }));
  const inbound = INBOUND.map(({ code, roles }): FlowView => ({
    service: 'msgs',
    code,
    title: nameOf('dataFlow', code) ?? code,
    roles: [...roles],
    resolutions: [],
    attributes: [],
  }));
  return [...outbound, ...inbound];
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
        summary: 'The XML data flows of both services, with their roles and request attributes',
        response: { 200: z.array(flowView) },
      },
    },
    describeFlows,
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
