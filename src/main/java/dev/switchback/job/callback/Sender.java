package dev.switchback.job.callback;

import dev.switchback.web.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Makes one attempt at a callback. */
final class Sender {
  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final int GONE = 410;

  private final CallbackSettings settings;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NEVER)
          .connectTimeout(TIMEOUT)
          .build();

  /** Why it was not delivered, and whether another attempt may do better. */
  record Failure(String reason, boolean mayPass) {}

  Sender(CallbackSettings settings) {
    this.settings = settings;
  }

  /** Empty if the receiver took it. */
  Optional<Failure> send(String id, Message message) {
    Tenant tenant = new Tenant(message.tenant());
    // The operator may have withdrawn the prefix since the job was accepted.
    Optional<CallbackUrl> url =
        CallbackUrl.parse(message.url()).filter(each -> settings.allows(tenant, each));
    if (url.isEmpty()) {
      return Optional.of(new Failure("Its prefix is no longer allowed.", true));
    }
    long seconds = Instant.now().getEpochSecond();
    HttpRequest request =
        HttpRequest.newBuilder(url.get().uri())
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", Long.toString(seconds))
            .header(
                "webhook-signature",
                Signer.sign(settings.secretsOf(tenant), id, seconds, message.body()))
            .POST(HttpRequest.BodyPublishers.ofString(message.body()))
            .build();
    try {
      // The reply's body is never read, so a receiver cannot hold the thread with it.
      HttpResponse<InputStream> reply =
          client.send(request, HttpResponse.BodyHandlers.ofInputStream());
      reply.body().close();
      int status = reply.statusCode();
      return status / 100 == 2
          ? Optional.empty()
          : Optional.of(
              new Failure(
                  "The receiver answered %s.%s"
                      .formatted(status, status / 100 == 3 ? " Redirects are not followed." : ""),
                  status != GONE));
    } catch (HttpTimeoutException e) {
      return Optional.of(
          new Failure("The receiver did not answer in %s s.".formatted(TIMEOUT.toSeconds()), true));
    } catch (IOException e) {
      return Optional.of(new Failure("The connection to the receiver failed.", true));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.of(new Failure("The service was stopping.", true));
    }
  }
}
