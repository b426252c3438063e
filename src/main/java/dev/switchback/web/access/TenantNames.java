package dev.switchback.web.access;

import dev.switchback.web.Tenant;
import java.util.List;
import org.springframework.stereotype.Component;

/** The tenants that can call this service: the names of its keys, or the one without a key. */
@Component
public class TenantNames {
  private final List<Tenant> tenants;

  TenantNames(AccessSettings settings) {
    ApiKeys keys = new ApiKeys(settings.apiKeys());
    tenants = keys.isEmpty() ? List.of(Tenant.DEFAULT) : keys.tenants();
  }

  public boolean containsIgnoringCase(String name) {
    return tenants.stream().map(Tenant::name).anyMatch(name::equalsIgnoreCase);
  }
}
