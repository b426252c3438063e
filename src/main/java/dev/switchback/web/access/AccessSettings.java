package dev.switchback.web.access;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** Who is let in; see docs/operations.md. */
@ConfigurationProperties("switchback")
record AccessSettings(
    @DefaultValue List<String> apiKeys,
    boolean allowAnonymous,
    @DefaultValue List<String> allowedHosts,
    @DefaultValue List<String> trustedProxies) {
  @Override
  public String toString() {
    return "AccessSettings[the keys are secret]";
  }
}
