package esett;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * A JUnit 5 extension for esett-mock, written by {@code esett-mock init junit}. It needs Java 11 and only JUnit.
 *
 * <p>Put {@code @Esett} on a class or a test. A test, or a {@code @BeforeEach} method, that takes a {@link Sandbox}
 * gets one that belongs to the test alone and is named after it. The test fails if the scenario's expectations do,
 * and a test that fails shows what the mock has to say.
 */
@Inherited
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(Esett.Extension.class)
public @interface Esett {
  /** Scenarios that ship, such as "rate-limit", and at most one resource or file, such as "retry.yaml". */
  String[] value() default {};

  /** A scenario as YAML, in place of a file. */
  String yaml() default "";

  /** One world of the mock, with its own data, clock, scenario and journal. */
  final class Sandbox {
    private static final String DEFAULT_URL = "http://127.0.0.1:8480";
    private static final int MAX_NAME = 200;
    private static HttpClient client;

    private final String server = variable("ESETT_MOCK_URL", DEFAULT_URL).replaceAll("/+$", "");
    private final String made;

    private Sandbox(String name, List<String> shipped, byte[] scenario) {
      StringBuilder query = new StringBuilder("?name=" + encode(name.substring(Math.max(0, name.length() - MAX_NAME))));
      for (String each : shipped) query.append("&include=").append(encode(each));
      made = call("POST", server + "/__mock/sandboxes" + query, scenario).body();
    }

    public String url() {
      return field(made, "url");
    }

    public String infsUrl() {
      return url() + "/INFS/InformationService.svc";
    }

    public String msgsUrl() {
      return url() + "/MSGS/messagingServiceInputInterface";
    }

    public String openDataUrl() {
      return url() + "/opendata";
    }

    /** This and the next two are null unless the mock was started with that channel. */
    public String sftpUrl() {
      return field(made, "sftpUrl");
    }

    public String smtpUrl() {
      return field(made, "smtpUrl");
    }

    public String amqpUrl() {
      return field(made, "amqpUrl");
    }

    /** Calls the control API below /__mock with a body of YAML or JSON, which may be empty. Returns the answer. */
    public String control(String method, String path, String body) {
      return call(method, url() + "/__mock" + path, body.getBytes(UTF_8)).body();
    }

    /** A request or an upload that is valid now. */
    public String example(String flow) {
      return control("GET", "/examples/" + encode(flow), "");
    }

    public String example(String flow, String user) {
      return control("GET", "/examples/" + encode(flow) + "?user=" + encode(user), "");
    }

    /** Moves the clock forward. */
    public void advance(Duration duration) {
      control("PUT", "/clock", "advance: " + duration.toMillis() + "ms");
    }

    private static String variable(String name, String fallback) {
      String value = System.getenv(name);
      return value == null || value.isEmpty() ? fallback : value;
    }

    private static String encode(String text) {
      return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** The first text under a key in the mock's JSON, or null. */
    private static String field(String json, String key) {
      Matcher found = Pattern.compile("\"" + key + "\":\\s*\"((?:[^\"\\\\]++|\\\\.)*+)\"").matcher(json);
      if (!found.find()) return null;
      return Pattern.compile("\\\\([n\"\\\\])")
          .matcher(found.group(1))
          .replaceAll(it -> Matcher.quoteReplacement(it.group(1).equals("n") ? "\n" : it.group(1)));
    }

    /** A client that trusts the mock's certificate, when it was started with --tls. */
    public static synchronized HttpClient httpClient() {
      if (client != null) return client;
      // A company's proxy cannot reach a mock on this machine.
      HttpClient.Builder builder =
          HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
      String caFile = variable("ESETT_MOCK_CA_FILE", null);
      if (caFile != null) builder.sslContext(trusting(caFile));
      return client = builder.build();
    }

    private static SSLContext trusting(String caFile) {
      try (InputStream pem = Files.newInputStream(Path.of(caFile))) {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        store.setCertificateEntry("esett-mock", CertificateFactory.getInstance("X.509").generateCertificate(pem));
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
      } catch (IOException | GeneralSecurityException error) {
        throw new IllegalStateException("ESETT_MOCK_CA_FILE is not a certificate that can be read: " + caFile, error);
      }
    }

    private HttpResponse<String> call(String method, String url, byte[] body) {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(url))
              .timeout(Duration.ofMinutes(2))
              .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
      String token = variable("ESETT_MOCK_TOKEN", null);
      if (token != null) request.header("Authorization", "Bearer " + token);
      try {
        HttpResponse<String> response = httpClient().send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
        if (response.statusCode() < 300) return response;
        String error = field(response.body(), "error");
        throw new IllegalStateException(
            "esett-mock answered " + response.statusCode() + ": " + (error == null ? response.body() : error));
      } catch (IOException error) {
        throw new IllegalStateException(
            "There is no esett-mock at " + server + ". Run the tests with \"npx esett-mock exec -- mvn test\", "
                + "or start the mock and put its address in ESETT_MOCK_URL.",
            error);
      } catch (InterruptedException error) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("Interrupted while calling esett-mock.", error);
      }
    }
  }

  /** Makes each test's sandbox, verifies it, and deletes it. */
  final class Extension implements ParameterResolver, AfterTestExecutionCallback, AfterEachCallback {
    private static ExtensionContext.Store store(ExtensionContext context) {
      return context.getStore(ExtensionContext.Namespace.create(Esett.class));
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Sandbox.class;
    }

    @Override
    public Sandbox resolveParameter(ParameterContext parameter, ExtensionContext context) {
      if (context.getTestMethod().isEmpty())
        throw new IllegalStateException("A sandbox belongs to one test. Take it in the test, or in @BeforeEach.");
      Sandbox sandbox = store(context).get(Sandbox.class, Sandbox.class);
      if (sandbox == null) store(context).put(Sandbox.class, sandbox = open(context));
      return sandbox;
    }

    @Override
    public void afterTestExecution(ExtensionContext context) {
      Sandbox sandbox = store(context).get(Sandbox.class, Sandbox.class);
      Throwable failure = context.getExecutionException().orElse(null);
      if (sandbox == null) {
        if (failure != null || marksOf(context).stream().allMatch(it -> it.value().length == 0 && it.yaml().isEmpty()))
          return;
        throw new AssertionError("The test has a scenario, but takes no Esett.Sandbox, so it cannot have met it.");
      }
      if (failure instanceof org.opentest4j.TestAbortedException) return;
      HttpResponse<String> report = sandbox.call("GET", sandbox.url() + "/__mock/report", new byte[0]);
      if (failure == null && report.headers().firstValue("X-Mock-Verdict").orElse("").equals("passed")) return;
      AssertionError explanation = new AssertionError(report.body());
      explanation.setStackTrace(new StackTraceElement[0]);
      // Some runners print neither stacks nor suppressed errors.
      if (failure != null) System.err.println(context.getDisplayName() + " failed. " + report.body());
      // JUnit adds it to the test's own failure, if there is one.
      throw explanation;
    }

    @Override
    public void afterEach(ExtensionContext context) {
      Sandbox sandbox = store(context).remove(Sandbox.class, Sandbox.class);
      if (sandbox != null)
        sandbox.call("DELETE", sandbox.server + "/__mock/sandboxes/" + Sandbox.field(sandbox.made, "id"), new byte[0]);
    }

    /** The annotations of the enclosing classes, and last the test's own. */
    private static List<Esett> marksOf(ExtensionContext context) {
      List<Esett> marks = new ArrayList<>();
      for (ExtensionContext at = context; at != null; at = at.getParent().orElse(null))
        AnnotationSupport.findAnnotation(at.getElement(), Esett.class).ifPresent(mark -> marks.add(0, mark));
      return marks;
    }

    private static Sandbox open(ExtensionContext context) {
      Class<?> testClass = context.getRequiredTestClass();
      List<String> shipped = new ArrayList<>();
      List<byte[]> own = new ArrayList<>();
      for (Esett mark : marksOf(context)) {
        if (!mark.yaml().isEmpty()) own.add(mark.yaml().getBytes(UTF_8));
        for (String name : mark.value()) {
          if (name.contains(".")) own.add(read(testClass, name));
          else shipped.add(name);
        }
      }
      if (own.size() > 1)
        throw new IllegalStateException("A test takes one scenario of its own: one file, or yaml. Put them in one.");
      // The runs of a parameterised or repeated test differ in their number.
      Matcher run = Pattern.compile("invocation:(#\\d+)]$").matcher(context.getUniqueId());
      String name = testClass.getName() + "." + context.getRequiredTestMethod().getName();
      return new Sandbox(run.find() ? name + " " + run.group(1) : name, shipped, own.isEmpty() ? new byte[0] : own.get(0));
    }

    private static byte[] read(Class<?> testClass, String name) {
      try (InputStream resource = testClass.getResourceAsStream(name.startsWith("/") ? name : "/" + name)) {
        return resource != null ? resource.readAllBytes() : Files.readAllBytes(Path.of(name));
      } catch (IOException error) {
        throw new IllegalStateException("The scenario " + name + " is neither in src/test/resources nor a file.", error);
      }
    }
  }
}
