// Fetches a day's imbalance, reads a fault, and uploads the file that is its argument.
import com.sun.xml.ws.api.message.Headers;
import com.sun.xml.ws.developer.WSBindingProvider;
import esett.infs.*;
import esett.msgs.MessagingService;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.*;
import javax.xml.namespace.QName;
import javax.xml.soap.*;
import javax.xml.ws.Holder;
import javax.xml.ws.handler.MessageContext;
import javax.xml.ws.handler.soap.*;
import javax.xml.ws.soap.AddressingFeature;

public class Client {
  static final String WSSE = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd";

  public static void main(String[] args) throws Exception {
    var infsService = new InformationService(URI.create(System.getenv("ESETT_INFS_URL") + "?wsdl").toURL());
    var msgsService = new MessagingService(URI.create(System.getenv("ESETT_MSGS_URL") + "?wsdl").toURL());
    infsService.setHandlerResolver(port -> List.of(new AcceptSecurityHeader()));
    var infs = infsService.getInformationServiceSoap12(new AddressingFeature());
    var msgs = msgsService.getMessagingServiceSoap12();
    for (var port : List.of(infs, msgs)) logIn((WSBindingProvider) port, "brp1", "Passw0rd!");

    System.out.println(infs.getData(imbalance("2025-11-08T23:00Z/2025-11-09T23:00Z")).getContent());

    try {
      infs.getData(imbalance("2099-01-01T23:00Z/2099-01-02T23:00Z"));
    } catch (NoDataFoundFault fault) {
      System.out.println("Fault NoDataFound: " + fault.getFaultInfo().getMessage());
    }

    Holder<String> resultCode = new Holder<>(), messageId = new Holder<>();
    msgs.uploadRequest(Files.readString(Path.of(args[0])), resultCode, messageId, new Holder<>());
    System.out.println("Upload " + resultCode.value + ": " + messageId.value);
  }

  static void logIn(WSBindingProvider port, String username, String password) throws SOAPException {
    var security = SOAPFactory.newInstance().createElement("Security", "wsse", WSSE);
    var token = security.addChildElement("UsernameToken", "wsse", WSSE);
    token.addChildElement("Username", "wsse", WSSE).addTextNode(username);
    token.addChildElement("Password", "wsse", WSSE).addTextNode(password);
    port.setOutboundHeaders(Headers.create(security));
  }

  static StatusRequestDocument imbalance(String interval) {
    var request = new StatusRequestDocument();
    request.setDtdVersion("1");
    request.setDtdRelease("0");
    request.setDocumentIdentification(value(UUID.randomUUID().toString().replace("-", "")));
    request.setDocumentType(value("A25"));
    request.setSenderIdentification(party("44X-MOCK-BRP1--K"));
    request.setSenderRole(value("A08"));
    request.setReceiverIdentification(party("44X-00000000004B"));
    request.setReceiverRole(value("A05"));
    request.setCreationDateTime(value(Instant.now().truncatedTo(ChronoUnit.SECONDS).toString()));
    Map.of("DataFlow", "IM", "TimeInterval", interval, "TimeResolution", "PT15M", "Currency", "EUR")
        .forEach((name, text) -> {
          var component = new RequestComponent();
          component.setRequestedAttribute(value(name));
          component.setRequestedAttributeValue(new ComponentValueType());
          component.getRequestedAttributeValue().setV(text);
          request.getRequestComponent().add(component);
        });
    return request;
  }

  static ValueType value(String text) {
    var value = new ValueType();
    value.setV(text);
    return value;
  }

  static PartyType party(String eic) {
    var party = new PartyType();
    party.setV(eic);
    party.setCodingScheme("A01");
    return party;
  }

  /** A reply's Security header is marked mustUnderstand, so some handler has to claim it. */
  static class AcceptSecurityHeader implements SOAPHandler<SOAPMessageContext> {
    public Set<QName> getHeaders() { return Set.of(new QName(WSSE, "Security")); }
    public boolean handleMessage(SOAPMessageContext context) { return true; }
    public boolean handleFault(SOAPMessageContext context) { return true; }
    public void close(MessageContext context) {}
  }
}
