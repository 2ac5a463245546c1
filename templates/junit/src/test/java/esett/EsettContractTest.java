package esett;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;

/** First contract tests. Run them with: npx esett-mock exec -- mvn test */
@Esett
class EsettContractTest {
  /** Stands in for your client. It tries again after a technical issue, and after no other fault. */
  private static String getData(String url, String envelope) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .header("Content-Type", "application/soap+xml")
            .POST(HttpRequest.BodyPublishers.ofString(envelope))
            .build();
    for (long pause = 100; ; pause *= 2) {
      HttpResponse<String> response = Esett.Sandbox.httpClient().send(request, HttpResponse.BodyHandlers.ofString());
      if (response.statusCode() == 200) return response.body();
      if (!response.body().contains("TechnicalIssue") || pause > 400) throw new IOException(response.body());
      Thread.sleep(pause);
    }
  }

  @Test
  void fetchesTheImbalance(Esett.Sandbox esett) throws Exception {
    assertTrue(getData(esett.infsUrl(), esett.example("IM")).contains("<EnergyAccountReport"));
  }

  @Test
  @Esett("esett-retry.yaml")
  void waitsAndTriesAgain(Esett.Sandbox esett) throws Exception {
    assertTrue(getData(esett.infsUrl(), esett.example("IM")).contains("<EnergyAccountReport"));
  }

  @Test
  @Esett(value = "insufficient-privileges", yaml = "expect: [{ count: 1 }]")
  void givesUpWithoutPrivileges(Esett.Sandbox esett) {
    IOException refusal = assertThrows(IOException.class, () -> getData(esett.infsUrl(), esett.example("IM")));
    assertTrue(refusal.getMessage().contains("InsufficientPrivileges"));
  }
}
