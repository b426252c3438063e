package dev.switchback.solve;

import java.util.List;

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
   * Asks for memory beyond the problem's estimate, such as a factor whose fill shows only after
   * set-up. What is granted stays reserved until the solve ends.
   */
  default boolean reserve(long heapBytes, long offHeapBytes) {
    return heapBytes <= Runtime.getRuntime().maxMemory() / 2;
  }
}
