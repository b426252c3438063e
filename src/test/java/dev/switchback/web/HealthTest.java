package dev.switchback.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.TestService;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HealthTest {
  @ParameterizedTest
  @EnumSource
  void isAliveAndReadyOnEitherStore(Database database) {
    Api api = TestService.shared(database).api();
    for (String probe : new String[] {"", "/liveness", "/readiness"}) {
      assertThat(api.get("/actuator/health" + probe).expect(200).text()).contains("\"UP\"");
    }
  }
}
