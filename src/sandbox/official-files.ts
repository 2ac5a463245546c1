import type { WsdlFiles } from '../soap/wsdl-files.js';

/** What the folder of `--schemas` gives, beside the schemas for what clients send. */
export interface OfficialFiles {
  /** The XSD files for what the mock itself sends, by `{namespace}root`. */
  answerSchemas: Readonly<Record<string, string>>;
  /** By the name of the service. */
  wsdls: Readonly<Record<string, WsdlFiles | undefined>>;
  /** Each file in the folder with what it is used for, or why it is not, as lines to print. */
  report: string[];
}
