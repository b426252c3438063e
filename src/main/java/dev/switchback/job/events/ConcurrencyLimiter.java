package dev.switchback.job.events;

import dev.switchback.tenant.FairShare;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** A limit on requests of one kind that stay open, of which each tenant gets its fair share. */
final class ConcurrencyLimiter {
  private final int most;
  private final String what;
  private final Map<Tenant, Integer> open = new HashMap<>();

  ConcurrencyLimiter(int most, String what) {
    this.most = most;
    this.what = what;
  }

  /** Counts one more or refuses with a 429. Returns what releases it, which may be run twice. */
  synchronized Runnable take(Tenant tenant) {
    if (!FairShare.admits(open, tenant, most)) {
      throw ApiException.busy(
          "The service has its limit of %s %s. Try again soon, or poll the job."
              .formatted(most, what));
    }
    open.merge(tenant, 1, Integer::sum);
    AtomicBoolean held = new AtomicBoolean(true);
    return () -> {
      if (held.getAndSet(false)) {
        release(tenant);
      }
    };
  }

  private synchronized void release(Tenant tenant) {
    open.computeIfPresent(tenant, (same, count) -> count == 1 ? null : count - 1);
  }
}
