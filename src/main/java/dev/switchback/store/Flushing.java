package dev.switchback.store;

import dev.switchback.Internal;
import java.util.function.Supplier;

/**
 * Lets a transaction on the embedded store commit without waiting for the disk. It survives a kill
 * at once, and a power cut once any later commit has waited, since the log is written in order.
 * PostgreSQL's commits always wait.
 */
@Internal
public final class Flushing {
  private static final ThreadLocal<Boolean> DEFERRED = ThreadLocal.withInitial(() -> false);

  private Flushing() {}

  /** Runs work whose transactions are not acknowledged to any client. */
  public static <T> T deferred(Supplier<T> work) {
    DEFERRED.set(true);
    try {
      return work.get();
    } finally {
      DEFERRED.remove();
    }
  }

  static boolean isDeferred() {
    return DEFERRED.get();
  }
}
