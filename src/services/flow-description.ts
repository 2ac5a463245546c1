import type { Role } from '../codes/codes.js';

export interface AttributeDescription {
  name: string;
  description: string;
  required: boolean;
  multiple: boolean;
  choices?: string[];
  codeList?: string;
  /** What to call the choices, where no code list names them. */
  labels?: Record<string, string>;
  sections?: string[];
}

/** What a form needs to know of a data flow. `GET /__mock/flows` gives these. */
export interface FlowDescription {
  code: string;
  roles: Role[];
  visibility?: string;
  resolutions: string[];
  attributes: AttributeDescription[];
  /** For a service that takes GET. Its example asks for the first. */
  routes?: {
    path: string;
    summary: string;
    parameters: AttributeDescription[];
    units: Record<string, string>;
  }[];
}
