import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.*;

/** PUTs 40 MB to the URL with each of Java's two clients, and prints the status and the body. */
public class TooLarge {
  public static void main(String[] args) throws Exception {
    var uri = URI.create(args[0]);
    var body = new byte[40_000_000];
    var request = HttpRequest.newBuilder(uri).PUT(HttpRequest.BodyPublishers.ofByteArray(body)).build();
    var response = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    System.out.println(response.statusCode() + " " + response.body());

    var connection = (HttpURLConnection) uri.toURL().openConnection();
    connection.setRequestMethod("PUT");
    connection.setDoOutput(true);
    connection.setFixedLengthStreamingMode(body.length);
    connection.getOutputStream().write(body);
    System.out.println(connection.getResponseCode() + " " + new String(connection.getErrorStream().readAllBytes()));
  }
}
