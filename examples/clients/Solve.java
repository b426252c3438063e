import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Solves a problem, and prints its status and its point as CSV. If the service has keys, put yours
 * in SWITCHBACK_KEY. For typed problems and results, generate a client from {@code openapi/}.
 */
public final class Solve {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private Solve() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length == 0) {
      fail("Usage: java Solve.java problem.json [http://localhost:8080]");
    }
    URI service = URI.create(args.length > 1 ? args[1] : "http://localhost:8080");
    HttpResponse<String> job =
        send(request(service, "/api/v1/jobs").POST(BodyPublishers.ofFile(Path.of(args[0]))));
    String path = job.headers().firstValue("Location").orElseThrow();
    while (word("state", job).matches("QUEUED|RUNNING")) {
      job = send(request(service, path + "?wait=30"));
    }
    String point = send(request(service, path + "/result").header("Accept", "text/csv")).body();
    System.out.println(word("status", job));
    System.out.print(point);
  }

  private static HttpRequest.Builder request(URI service, String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(service.resolve(path));
    String key = System.getenv("SWITCHBACK_KEY");
    return key == null ? request : request.header("Authorization", "Bearer " + key);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    HttpResponse<String> reply = CLIENT.send(request.build(), BodyHandlers.ofString());
    if (reply.statusCode() >= 400) {
      fail(reply.body());
    }
    return reply;
  }

  /** A field of the job whose value is one word. The JDK has no JSON parser. */
  private static String word(String field, HttpResponse<String> job) {
    Matcher matcher = Pattern.compile('"' + field + "\":\\s*\"(\\w+)").matcher(job.body());
    return matcher.find() ? matcher.group(1) : "";
  }

  private static void fail(String message) {
    System.err.println(message);
    System.exit(1);
  }
}
