package dev.switchback.saved;

import dev.switchback.tenant.FairShare;
import dev.switchback.web.Tenant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;

/**
 * A fixed number of places, at which tenants take turns. A free place goes to the waiting tenant
 * that holds the fewest, and between equals to the one whose last turn is longest ago.
 */
final class Turns {
  private final int places;
  private final int mostWaiting;
  private final ToIntFunction<Tenant> mostHeld;
  private final List<Waiter> waiting = new ArrayList<>();
  private final Map<Tenant, Integer> held = new HashMap<>();
  private final Map<Tenant, Long> lastTurn = new HashMap<>();
  private int taken;
  private long turns;

  private static final class Waiter {
    final Tenant tenant;

    Waiter(Tenant tenant) {
      this.tenant = tenant;
    }
  }

  Turns(int places, int mostWaiting, ToIntFunction<Tenant> mostHeld) {
    this.places = places;
    this.mostWaiting = mostWaiting;
    this.mostHeld = mostHeld;
  }

  /**
   * Whether the tenant got a place in time, which it must then leave. False at once if too many
   * wait.
   */
  synchronized boolean enter(Tenant tenant, Duration patience) throws InterruptedException {
    Map<Tenant, Integer> counts = new HashMap<>();
    waiting.forEach(each -> counts.merge(each.tenant, 1, Integer::sum));
    if (!FairShare.admits(counts, tenant, mostWaiting)) {
      return false;
    }
    Waiter self = new Waiter(tenant);
    waiting.add(self);
    try {
      long deadline = System.nanoTime() + patience.toNanos();
      while (taken == places || next().filter(self::equals).isEmpty()) {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      taken++;
      held.merge(tenant, 1, Integer::sum);
      lastTurn.put(tenant, ++turns);
      return true;
    } finally {
      waiting.remove(self);
      notifyAll();
    }
  }

  synchronized void leave(Tenant tenant) {
    taken--;
    held.merge(tenant, -1, Integer::sum);
    notifyAll();
  }

  synchronized int waiting() {
    return waiting.size();
  }

  /** The sort is stable, so a tenant's own calls go in the order of their arrival. */
  private Optional<Waiter> next() {
    return waiting.stream()
        .filter(each -> held.getOrDefault(each.tenant, 0) < mostHeld.applyAsInt(each.tenant))
        .sorted(
            Comparator.comparingInt((Waiter each) -> held.getOrDefault(each.tenant, 0))
                .thenComparingLong(each -> lastTurn.getOrDefault(each.tenant, 0L)))
        .findFirst();
  }
}
