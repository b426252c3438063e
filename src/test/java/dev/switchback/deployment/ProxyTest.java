package dev.switchback.deployment;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.RawHttp;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A real nginx in front of a service without keys. Host names here are only header text. */
@Tag("slow")
class ProxyTest {
  private static final String NAME = "solver.example.org";

  /** The manual's server block, pointed at the service. */
  static String documented(Api service) throws IOException {
    String manual = Files.readString(Path.of("docs", "deployment.md"));
    return manual.split("```nginx\n")[1].split("```")[0].replace(":8080", ":" + service.port());
  }

  private static String bare(Api service) {
    return "server { listen 80; location / { proxy_pass http://127.0.0.1:%s; } }"
        .formatted(service.port());
  }

  @Test
  void theManualsConfigurationStripsAPrefix() throws IOException {
    try (TestService service =
            TestService.start(
                Database.SQLITE.newStore(),
                "switchback.allowed-hosts=" + NAME,
                "switchback.trusted-proxies=127.0.0.0/8");
        Daemon nginx = Daemon.nginx(documented(service.api()))) {
      Api proxy = new Api(nginx.port());
      assertWorksUnder(proxy, "/solver");
      // The same service has no prefix for those who call it directly.
      assertWorksUnder(service.api(), "");

      String list = "GET /solver" + JOBS + " HTTP/1.0";
      RawHttp.send(proxy, list, "Host: " + NAME, "Origin: https://" + NAME).expect(200);
      RawHttp.send(proxy, list, "Host: other.example").expect(403);
      // Larger than nginx allows unless it is told otherwise.
      proxy.post("/solver/api/v1/datasets", "1,2\n".repeat(400_000)).expect(201);
    }
  }

  @Test
  void aContextPathNeedsNoForwardedHeadersAndIgnoresUntrustedOnes() throws IOException {
    try (TestService service =
            TestService.start(
                Database.SQLITE.newStore(),
                "switchback.allowed-hosts=" + NAME,
                "switchback.trusted-proxies=192.0.2.1",
                "server.servlet.context-path=/solver");
        Daemon nginx = Daemon.nginx(bare(service.api()))) {
      Api proxy =
          new Api(nginx.port())
              .with("X-Forwarded-Prefix", "/elsewhere")
              .with("X-Forwarded-Host", "other.example")
              .with("Forwarded", "host=other.example");
      assertWorksUnder(proxy.with("Origin", "http://" + NAME + ":8000"), "/solver");
      assertThat(proxy.uri("/").resolve(proxy.get("/solver").header("Location")))
          .isEqualTo(proxy.uri("/solver/"));

      String jobs = "/solver" + JOBS;
      assertThat(proxy.with("Origin", "http://other.example").post(jobs, SMALL).expect(403).text())
          .contains("switchback.allowed-hosts");
      proxy
          .with("Origin", "http://" + NAME + ":9000")
          .with("Sec-Fetch-Site", "same-site")
          .post(jobs, SMALL)
          .expect(403);
    }
  }

  private static void assertWorksUnder(Api api, String prefix) {
    String job = api.post(prefix + JOBS, SMALL).expect(202).header("Location");
    assertThat(job).startsWith(prefix + JOBS + "/");
    assertThat(api.get(job + "/events").expect(200).text()).contains("event:done");
    assertThat(api.post(prefix + JOBS + "?wait=60", SMALL).expect(200).header("Location"))
        .startsWith(prefix + JOBS + "/");
    String next = api.get(prefix + JOBS + "?limit=1").json().path("next").asString();
    assertThat(next).startsWith(prefix + JOBS + "?");
    assertThat(api.get(next).expect(200).json().path("items")).hasSize(1);
    api.get(api.post(prefix + "/api/v1/datasets", "a\n1\n").expect(201).header("Location"))
        .expect(200);
    api.get(api.post(prefix + "/api/v1/studies", SMALL).expect(201).header("Location")).expect(200);
    assertThat(api.get(prefix + "/").expect(200).text()).contains("Switchback");

    // The way that Swagger UI goes from its address to the routes.
    String swagger = api.get(prefix + "/swagger-ui.html").header("Location");
    assertThat(swagger).isEqualTo(prefix + "/swagger-ui/index.html");
    String configuration = prefix + "/v3/api-docs/swagger-config";
    assertThat(api.get(prefix + "/swagger-ui/swagger-initializer.js").text())
        .contains('"' + configuration + '"');
    String document = api.get(configuration).json().path("url").asString();
    assertThat(document).isEqualTo(prefix + "/v3/api-docs");
    assertThat(api.get(document).json().at("/servers/0/url").asString())
        .isEqualTo(prefix.isEmpty() ? "/" : prefix);
  }
}
