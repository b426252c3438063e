package dev.switchback.problem;

/**
 * The largest problem that is read.
 *
 * @param nesting how deep JSON objects and lists may nest
 * @param rows of any one matrix
 * @param memoryBytes on and off the heap together, as estimated
 * @param seconds the most that a problem's time limit may be
 */
public record SizeLimits(int nesting, int variables, int rows, long memoryBytes, double seconds) {
  /** For use outside the service, whose settings give its own. */
  public static final SizeLimits DEFAULT =
      new SizeLimits(64, 5_000_000, 50_000_000, Runtime.getRuntime().maxMemory(), 86_400);
}
