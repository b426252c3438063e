package dev.switchback.job.state;

import dev.switchback.solve.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A moment of a running job.
 *
 * @param run the number of the sweep's run, or 0
 * @param checkpoint its best point and bound, or null if the stored ones still hold
 */
public record Snapshot(
    Progress progress, List<Progress> trace, int run, byte @Nullable [] checkpoint) {
  private static final int LARGE_BYTES = 1 << 16;

  /** Whether the time to save it comes from its size, rather than from a busy store. */
  boolean isLarge() {
    return checkpoint != null && checkpoint.length > LARGE_BYTES;
  }
}
