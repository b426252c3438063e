package dev.switchback.web.access;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.Api;
import dev.switchback.RawHttp;
import dev.switchback.TestService;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

/** The names here are only header text. Every request goes to the service under test. */
class SameSiteTest {
  private final Api api = TestService.shared().api();

  @ParameterizedTest
  @CsvSource({
    "localhost, 200",
    "LOCALHOST:9, 200",
    "127.0.0.1:80, 200",
    "[::1]:8080, 200",
    "other.example, 403",
    "localhost.other.example, 403",
    "127.0.0.1.other.example, 403",
    "192.0.2.1, 403"
  })
  void onlyLoopbackNamesAreServed(String host, int status) {
    RawHttp.send(api, "GET " + JOBS + " HTTP/1.1", "Host: " + host).expect(status);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"https://other.example", "null", "http://127.0.0.1:1", "http://localhost"})
  void pagesOfOtherOriginsAreRefused(String origin) {
    api.with("Origin", origin).post(JOBS, SMALL).expect(403);
    api.with("Origin", origin).get(JOBS).expect(403);
  }

  @Test
  void itsOwnPageIsServed() {
    api.with("Origin", api.uri("").toString()).post(JOBS, SMALL).expect(202);
    api.with("Sec-Fetch-Site", "same-origin").get(JOBS).expect(200);
  }

  @Test
  void anotherSiteMayLinkHereButNotEmbed() {
    Api foreign = api.with("Sec-Fetch-Site", "cross-site");
    foreign.with("Sec-Fetch-Dest", "document").get(JOBS).expect(200);
    foreign.with("Sec-Fetch-Dest", "script").get(JOBS).expect(403);
    foreign.with("Sec-Fetch-Dest", "document").post(JOBS, SMALL).expect(403);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", ""})
  void listeningMoreWidelyNeedsKeysOrTheOptOut(String address) {
    MockEnvironment settings = new MockEnvironment().withProperty("server.address", address);
    assertThatThrownBy(() -> SecurityConfiguration.requireLoopback(settings, "server.address"))
        .hasMessageContaining("loopback only");
  }

  @ParameterizedTest
  @CsvSource({"192.0.2.1, 200", "solver.example, 200", "other.example, 403"})
  void theOptOutAdmitsAddressesAndListedNames(String host, int status)
      throws ServletException, IOException {
    MockHttpServletRequest request = new MockHttpServletRequest("GET", JOBS);
    request.addHeader("Host", host);
    MockHttpServletResponse response = new MockHttpServletResponse();
    new SameSiteFilter(new AccessSettings(List.of(), true, List.of("Solver.example"), List.of()))
        .doFilter(request, response, new MockFilterChain());
    assertThat(response.getStatus()).isEqualTo(status);
  }
}
