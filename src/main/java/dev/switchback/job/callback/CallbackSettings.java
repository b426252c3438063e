package dev.switchback.job.callback;

import dev.switchback.web.Tenant;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.boot.diagnostics.FailureAnalyzedException;

/**
 * Where callbacks may go, and how they are signed; see docs/operations.md.
 *
 * @param tenants a tenant's own prefixes or secrets, in place of the common ones
 */
@ConfigurationProperties("switchback.callbacks")
record CallbackSettings(
    @DefaultValue List<String> prefixes,
    @DefaultValue List<String> secrets,
    @DefaultValue({"5s", "30s", "5m", "30m", "2h", "5h", "10h", "24h"})
        @DurationUnit(ChronoUnit.SECONDS)
        List<Duration> retries,
    @DefaultValue Map<String, Own> tenants) {

  record Own(@Nullable List<String> prefixes, @Nullable List<String> secrets) {}

  List<String> prefixesOf(Tenant tenant) {
    return own(tenant, Own::prefixes).orElse(prefixes);
  }

  List<String> secretsOf(Tenant tenant) {
    return own(tenant, Own::secrets).orElse(secrets);
  }

  boolean allows(Tenant tenant, CallbackUrl url) {
    return prefixesOf(tenant).stream()
        .flatMap(prefix -> CallbackUrl.parse(prefix).stream())
        .anyMatch(url::liesUnder);
  }

  boolean allowsAny() {
    return !prefixes.isEmpty() || tenants.values().stream().anyMatch(own -> own.prefixes() != null);
  }

  private Optional<List<String>> own(Tenant tenant, Function<Own, @Nullable List<String>> field) {
    return tenants.entrySet().stream()
        .filter(entry -> entry.getKey().equalsIgnoreCase(tenant.name()))
        .findFirst()
        .map(entry -> field.apply(entry.getValue()));
  }

  /** Refuses to start with what would fail only at a delivery. No secret is shown. */
  void check() {
    check(prefixes, secrets);
    tenants.keySet().stream()
        .map(Tenant::new)
        .forEach(each -> check(prefixesOf(each), secretsOf(each)));
  }

  private static void check(List<String> prefixes, List<String> secrets) {
    for (String prefix : prefixes) {
      if (CallbackUrl.parse(prefix).filter(url -> url.uri().getRawQuery() == null).isEmpty()) {
        throw new FailureAnalyzedException(
            "A prefix under switchback.callbacks is not a plain http or https URL.",
            "Write each as https://example.org/hooks/, with no user, query, fragment or dot segment.");
      }
    }
    if ((secrets.isEmpty() && !prefixes.isEmpty())
        || !secrets.stream().allMatch(Signer::isSecret)) {
      throw new FailureAnalyzedException(
          "Callbacks are signed, and switchback.callbacks.secrets is missing or malformed.",
          "Give whsec_ and then 24 to 64 random bytes in Base64, as in whsec_$(openssl rand -base64 32).");
    }
  }
}
