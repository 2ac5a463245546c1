<?php
// Fetches a day's imbalance, reads a fault, and uploads the file that is its argument.
const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
const SECURITY = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
const GET_DATA = 'http://www.basse.eu/information-service-1.0/IInformationService/GetData';

function connect(string $url, SoapHeader ...$headers): SoapClient
{
    $ssl = array_filter(['cafile' => getenv('ESETT_MOCK_CA_FILE')]);
    $client = new SoapClient("$url?wsdl", [
        'soap_version' => SOAP_1_2,
        'cache_wsdl' => WSDL_CACHE_NONE,
        'stream_context' => stream_context_create(['ssl' => $ssl]),
    ]);
    $element = fn ($name, $content, $type) => new SoapVar($content, $type, null, null, $name, SECURITY);
    $token = $element('UsernameToken', [
        $element('Username', 'brp1', XSD_STRING),
        $element('Password', 'Passw0rd!', XSD_STRING),
    ], SOAP_ENC_OBJECT);
    $security = new SoapHeader(SECURITY, 'Security', new SoapVar([$token], SOAP_ENC_OBJECT), true);
    $client->__setSoapHeaders([$security, ...$headers]);
    return $client;
}

function getImbalance(SoapClient $infs, string $interval): string
{
    $attributes = ['DataFlow' => 'IM', 'TimeInterval' => $interval, 'TimeResolution' => 'PT15M', 'Currency' => 'EUR'];
    $request = [
        'DtdVersion' => '1',
        'DtdRelease' => '0',
        'DocumentIdentification' => ['v' => bin2hex(random_bytes(16))],
        'DocumentType' => ['v' => 'A25'],
        'SenderIdentification' => ['v' => '44X-MOCK-BRP1--K', 'codingScheme' => 'A01'],
        'SenderRole' => ['v' => 'A08'],
        'ReceiverIdentification' => ['v' => '44X-00000000004B', 'codingScheme' => 'A01'],
        'ReceiverRole' => ['v' => 'A05'],
        'CreationDateTime' => ['v' => gmdate('Y-m-d\TH:i:s\Z')],
    ];
    foreach ($attributes as $name => $value) {
        $request['RequestComponent'][] = [
            'RequestedAttribute' => ['v' => $name],
            'RequestedAttributeValue' => ['v' => $value],
        ];
    }
    return $infs->GetData(['request' => $request])->GetDataResult->Content;
}

$url = getenv('ESETT_INFS_URL');
$infs = connect($url, new SoapHeader(ADDRESSING, 'Action', GET_DATA), new SoapHeader(ADDRESSING, 'To', $url));
$msgs = connect(getenv('ESETT_MSGS_URL'));

echo getImbalance($infs, '2025-11-08T23:00Z/2025-11-09T23:00Z'), "\n";

try {
    getImbalance($infs, '2099-01-01T23:00Z/2099-01-02T23:00Z');
} catch (SoapFault $fault) {
    foreach ($fault->detail ?? throw $fault as $name => $detail) {
        echo "Fault $name: $detail->Message\n";
    }
}

$result = $msgs->uploadRequest(['Content' => file_get_contents($argv[1])]);
echo "Upload $result->result_code: $result->message_id\n";
