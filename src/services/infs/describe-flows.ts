import type { FlowDescription } from '../flow-description.js';
import { codeListOf } from './attributes.js';
import { FLOWS } from './flows/index.js';

export const describeFlows = (): FlowDescription[] =>
  FLOWS.map(({ code, roles, visibility, resolutions, attributes }) => ({
    code,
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
