package dev.switchback.spark;

import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Location;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.web.Tenant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.boot.diagnostics.FailureAnalyzedException;

/**
 * The places that each tenant may read. An entry without a tenant serves only where no keys are
 * set.
 */
public final class Roots {
  private static final Pattern OWNED = Pattern.compile("([^:/\\s=]+)\\s*=\\s*(.*)");

  private final SparkSettings settings;
  private final Map<Tenant, List<Location>> byTenant = new HashMap<>();

  Roots(SparkSettings settings) {
    this.settings = settings;
    for (String entry : settings.roots()) {
      Matcher owned = OWNED.matcher(entry.strip());
      boolean named = owned.matches();
      try {
        Location root = Location.parse(named ? owned.group(2) : entry.strip());
        byTenant
            .computeIfAbsent(
                named ? new Tenant(owned.group(1)) : Tenant.DEFAULT, tenant -> new ArrayList<>())
            .add(root);
      } catch (RemoteFailure e) {
        throw new FailureAnalyzedException(
            "switchback.spark.roots holds \"%s\". %s".formatted(entry, e.getMessage()),
            "Give the roots as URI,URI, or with keys as tenant=URI,tenant=URI.");
      }
    }
  }

  /**
   * The location, if Spark is set up and the tenant may read there.
   *
   * @throws RemoteFailure otherwise
   */
  public Folder folder(Tenant tenant, String uri) {
    settings.requireMaster();
    List<Location> roots = byTenant.get(tenant);
    if (roots == null) {
      String owner = tenant.equals(Tenant.DEFAULT) ? "" : tenant.name() + "=";
      throw RemoteFailure.invalid(
          "There is no place that you may read. Start the service with --switchback.spark.roots=%sfile:///the/folder/to/read."
              .formatted(owner));
    }
    return new Folder(Location.parse(uri), roots);
  }
}
