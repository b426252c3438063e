package dev.switchback.problem;

import dev.switchback.Internal;
import java.util.function.BooleanSupplier;

/**
 * What compiling one request's formulas may take.
 *
 * @param seconds of processor time. Data and variables add to it
 * @param heapBytes the most heap that its job may need
 * @param cancelled whether nobody waits for it any more. The compiling thread asks now and then
 */
@Internal
public record CompileBudget(double seconds, long heapBytes, BooleanSupplier cancelled) {
  /** For use outside the service, whose settings give its own. */
  public static final CompileBudget DEFAULT =
      new CompileBudget(60, Runtime.getRuntime().maxMemory(), () -> false);

  /** For a request that has been accepted, which a slower or busier worker must not refuse. */
  public CompileBudget accepted(BooleanSupplier stopped) {
    return new CompileBudget(Double.POSITIVE_INFINITY, heapBytes, stopped);
  }
}
