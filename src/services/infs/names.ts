export const INFS_NAMESPACE = 'http://www.basse.eu/information-service-1.0';
export const COMPONENTS = 'urn:entsoe.eu:wgedi:components';
export const GET_DATA = `${INFS_NAMESPACE}/IInformationService/GetData`;
/** As the 2025 guide prints it, with a doubled I. */
export const MISPRINTED_GET_DATA = `${INFS_NAMESPACE}/IIInformationService/GetData`;
export const STATUS_REQUEST = 'A25';
