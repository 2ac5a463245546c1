// Fetches a day's imbalance and reads a fault. This program has not been run: see ../clients.md.
using System.ServiceModel;
using System.ServiceModel.Channels;
using System.Text;

// The binding that the WSDL's policy describes, with room for large responses.
var binding = new CustomBinding(
    SecurityBindingElement.CreateUserNameOverTransportBindingElement(),
    new TextMessageEncodingBindingElement(MessageVersion.Soap12WSAddressing10, Encoding.UTF8)
    {
        ReaderQuotas = System.Xml.XmlDictionaryReaderQuotas.Max,
    },
    new HttpsTransportBindingElement { MaxReceivedMessageSize = int.MaxValue });

var address = new EndpointAddress(Environment.GetEnvironmentVariable("ESETT_INFS_URL"));
var infs = new Esett.Infs.InformationServiceClient(binding, address);
infs.ClientCredentials.UserName.UserName = "brp1";
infs.ClientCredentials.UserName.Password = "Passw0rd!";

Console.WriteLine((await infs.GetDataAsync(Imbalance("2025-11-08T23:00Z/2025-11-09T23:00Z"))).Content);

try
{
    await infs.GetDataAsync(Imbalance("2099-01-01T23:00Z/2099-01-02T23:00Z"));
}
catch (FaultException fault)
{
    Console.WriteLine($"Fault {fault.Code.SubCode.Name}: {fault.Message}");
}

static Esett.Infs.StatusRequestDocument Imbalance(string interval) => new()
{
    DtdVersion = "1",
    DtdRelease = "0",
    DocumentIdentification = new() { v = Guid.NewGuid().ToString("N") },
    DocumentType = new() { v = "A25" },
    SenderIdentification = new() { v = "44X-MOCK-BRP1--K", codingScheme = "A01" },
    SenderRole = new() { v = "A08" },
    ReceiverIdentification = new() { v = "44X-00000000004B", codingScheme = "A01" },
    ReceiverRole = new() { v = "A05" },
    // "s" is the same in every culture. A pattern with ":" gives "09.00.00" in Finnish and Danish.
    CreationDateTime = new() { v = $"{DateTime.UtcNow:s}Z" },
    RequestComponent = new[]
    {
        Component("DataFlow", "IM"),
        Component("TimeInterval", interval),
        Component("TimeResolution", "PT15M"),
        Component("Currency", "EUR"),
    },
};

static Esett.Infs.RequestComponent Component(string name, string value) =>
    new() { RequestedAttribute = new() { v = name }, RequestedAttributeValue = new() { v = value } };
