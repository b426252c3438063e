package dev.switchback.tenant;

import dev.switchback.web.Tenant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/**
 * The optional limits of each tenant; see docs/operations.md.
 *
 * @param tenant the limits of every tenant
 * @param tenants exceptions to them, by the tenant's name in any letter case
 */
@ConfigurationProperties("switchback")
public record TenantSettings(@DefaultValue Quota tenant, @DefaultValue Map<String, Quota> tenants) {

  /** Null sets no limit. */
  public record Quota(
      @Nullable Integer maxQueued, @Nullable Integer maxRunning, @Nullable DataSize maxStored) {
    public Quota {
      Assert.isTrue(maxQueued == null || maxQueued >= 1, "max-queued must be at least 1");
      Assert.isTrue(maxRunning == null || maxRunning >= 1, "max-running must be at least 1");
      Assert.isTrue(maxStored == null || !maxStored.isNegative(), "max-stored must be at least 0");
    }
  }

  /** A limit, with the setting that gives it. */
  public record Limit<T>(T most, String setting) {}

  public Optional<Limit<Integer>> maxQueued(Tenant of) {
    return limit(of, Quota::maxQueued, "max-queued");
  }

  public Optional<Limit<Integer>> maxRunning(Tenant of) {
    return limit(of, Quota::maxRunning, "max-running");
  }

  Optional<Limit<DataSize>> maxStored(Tenant of) {
    return limit(of, Quota::maxStored, "max-stored");
  }

  private <T> Optional<Limit<T>> limit(Tenant of, Function<Quota, @Nullable T> field, String name) {
    for (Map.Entry<String, Quota> own : tenants.entrySet()) {
      T most = field.apply(own.getValue());
      if (most != null && own.getKey().equalsIgnoreCase(of.name())) {
        return Optional.of(new Limit<>(most, "switchback.tenants." + own.getKey() + "." + name));
      }
    }
    return Optional.ofNullable(field.apply(tenant))
        .map(most -> new Limit<>(most, "switchback.tenant." + name));
  }
}
