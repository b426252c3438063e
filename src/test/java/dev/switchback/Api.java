package dev.switchback;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPOutputStream;
import tools.jackson.databind.JsonNode;

/** A client of a service on the loopback interface. Paths start at the root. */
public record Api(int port, Map<String, String> headers) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  public Api(int port) {
    this(port, Map.of("Content-Type", "application/json"));
  }

  /** A client that also sends this header. */
  public Api with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Api(port, more);
  }

  public Api withKey(String key) {
    return with("Authorization", "Bearer " + key);
  }

  public static byte[] gzip(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  public URI uri(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  public Reply get(String path) {
    return send("GET", path, new byte[0]);
  }

  public Reply delete(String path) {
    return send("DELETE", path, new byte[0]);
  }

  public Reply put(String path, String body) {
    return send("PUT", path, body.getBytes(UTF_8));
  }

  public Reply post(String path, String body) {
    return post(path, body.getBytes(UTF_8));
  }

  public Reply post(String path, byte[] body) {
    return send("POST", path, body);
  }

  /** Posts a job, waits for its end and returns its result. */
  public JsonNode solve(String problem) {
    return post("/api/v1/jobs?wait=120", problem).expect(200).json().required("result");
  }

  /** The status of a GET, without holding a thread for it. */
  public CompletableFuture<Integer> statusLater(String path) {
    return CLIENT
        .sendAsync(HttpRequest.newBuilder(uri(path)).build(), BodyHandlers.discarding())
        .thenApply(HttpResponse::statusCode);
  }

  public Reply send(String method, String path, byte[] body) {
    HttpResponse<byte[]> response = send(method, path, body, BodyHandlers.ofByteArray());
    return new Reply(response.statusCode(), response.headers(), response.body());
  }

  public <T> HttpResponse<T> send(String method, String path, byte[] body, BodyHandler<T> handler) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri(path))
            .timeout(Duration.ofMinutes(3))
            .method(
                method,
                body.length == 0 ? BodyPublishers.noBody() : BodyPublishers.ofByteArray(body));
    headers.forEach(request::header);
    try {
      return CLIENT.send(request.build(), handler);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
