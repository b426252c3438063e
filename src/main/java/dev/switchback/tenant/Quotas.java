package dev.switchback.tenant;

import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import dev.switchback.web.access.TenantNames;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/** Refuses what would take a tenant past its own limits. A tenant without any costs no query. */
@Component
public class Quotas {
  private static final Logger LOG = LoggerFactory.getLogger(Quotas.class);

  private static final String STORED =
      """
      SELECT (SELECT COALESCE(SUM(stored_bytes), 0) FROM job WHERE tenant = :tenant)
        + (SELECT COALESCE(SUM(stored_bytes), 0) FROM study WHERE tenant = :tenant)
        + (SELECT COALESCE(SUM(stored_bytes), 0) FROM model_version WHERE tenant = :tenant)
        + (SELECT COALESCE(SUM(octet_length(content)), 0)
           FROM dataset JOIN dataset_chunk ON content_id = id WHERE tenant = :tenant)""";

  private final JdbcClient sql;
  private final TenantSettings settings;

  Quotas(JdbcClient sql, TenantSettings settings, TenantNames names) {
    this.sql = sql;
    this.settings = settings;
    for (String name : settings.tenants().keySet()) {
      if (!names.containsIgnoringCase(name)) {
        LOG.warn(
            "switchback.tenants has limits for '{}', but no key has that name. Write a name with symbols in brackets: switchback.tenants[a@b].max-queued.",
            name);
      }
    }
  }

  /**
   * Makes the tenant's limited changes take turns until the caller's transaction ends, so that two
   * cannot both pass a check. Call it first in the transaction.
   */
  public void lock(Tenant tenant) {
    if (settings.maxQueued(tenant).isPresent() || settings.maxStored(tenant).isPresent()) {
      sql.sql(
              "INSERT INTO tenant VALUES (?, 0) ON CONFLICT (name) DO UPDATE SET last_turn = tenant.last_turn")
          .param(tenant.name())
          .update();
    }
  }

  /** Refuses one more job with a 429, if the tenant has its limit of them queued. */
  public void checkQueued(Tenant tenant, int queued) {
    TenantSettings.Limit<Integer> limit = settings.maxQueued(tenant).orElse(null);
    if (limit != null && queued >= limit.most()) {
      throw ApiException.busy(
          "You have your limit of %s queued jobs (%s). Wait until one starts, or cancel some."
              .formatted(limit.most(), limit.setting()));
    }
  }

  /** Refuses with a 413, if the tenant has no room for so many more bytes. */
  public void checkStored(Tenant tenant, long moreBytes) {
    storageMeter(tenant).accept(moreBytes);
  }

  /** Adds up the bytes that it is given, and refuses once they pass the room that there is now. */
  public LongConsumer storageMeter(Tenant tenant) {
    TenantSettings.Limit<DataSize> limit = settings.maxStored(tenant).orElse(null);
    if (limit == null) {
      return bytes -> {};
    }
    AtomicLong stored =
        new AtomicLong(sql.sql(STORED).param("tenant", tenant.name()).query(Long.class).single());
    return bytes -> {
      if (stored.addAndGet(bytes) > limit.most().toBytes()) {
        throw ApiException.tooLarge(
            String.format(
                Locale.ROOT,
                "This would bring what you store to at least %,d bytes, and your limit is %,d (%s). Delete jobs, datasets, models or studies that you no longer need.",
                stored.get(),
                limit.most().toBytes(),
                limit.setting()));
      }
    };
  }
}
