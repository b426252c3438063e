package dev.switchback.tenant;

import dev.switchback.web.Tenant;
import java.util.Map;

/**
 * How tenants share a limit. Once it is reached, only a tenant that holds less than an equal share
 * gets more, so that no tenant can shut out another. With k tenants the total stays near limit · (1
 * + 1/2 + … + 1/k) at worst.
 */
public final class FairShare {
  private FairShare() {}

  /**
   * Whether the tenant may take one more.
   *
   * @param held how many each tenant holds, without those that hold none
   */
  public static boolean admits(Map<Tenant, Integer> held, Tenant tenant, int limit) {
    long total = held.values().stream().mapToLong(Integer::longValue).sum();
    long own = held.getOrDefault(tenant, 0);
    int tenants = held.size() + (own == 0 ? 1 : 0);
    return total < limit || own * tenants < limit;
  }
}
