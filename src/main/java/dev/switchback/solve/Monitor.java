package dev.switchback.solve;

import dev.switchback.Internal;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Watches a solve. Its methods are called on the solving thread and must return quickly. */
public interface Monitor {

  Monitor NONE = new Monitor() {};

  /** Asked between steps, so it should only read a flag. */
  default boolean cancelled() {
    return false;
  }

  /**
   * Called about ten times a second.
   *
   * @param trace the thinned history so far, which the receiver may keep
   */
  default void progress(Progress progress, List<Progress> trace) {}

  /**
   * As {@link #progress(Progress, List)}, for a monitor that stores checkpoints.
   *
   * @param checkpoint encodes the best point and bound of this moment, or gives null if there is no
   *     point yet. It may be asked only during this call
   */
  default void progress(
      Progress progress, List<Progress> trace, Supplier<byte @Nullable []> checkpoint) {
    progress(progress, trace);
  }

  /** The last checkpoint that an earlier attempt at the same problem stored. */
  default byte @Nullable [] resumeFrom() {
    return null;
  }

  /** Where a sweep keeps its ended runs. */
  @Internal
  default RunLog runLog() {
    return RunLog.NONE;
  }

  /**
   * Asks for memory beyond the problem's estimate, such as a factor whose fill shows only after
   * set-up. What is granted stays reserved until the solve ends.
   */
  default boolean reserve(long heapBytes, long offHeapBytes) {
    return heapBytes <= Runtime.getRuntime().maxMemory() / 2;
  }
}
