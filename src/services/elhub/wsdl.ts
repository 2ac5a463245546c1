import { assetPath } from '../../input/assets.js';
import { WsdlFiles, readDescription } from '../../soap/wsdl-files.js';
import type { Description } from '../../soap/wsdl-files.js';

export const wsdl = new WsdlFiles(readDescription(assetPath('dist', 'schemas', 'elhub.wsdl')) as Description);
