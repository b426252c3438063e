package dev.switchback.problem;

import dev.switchback.function.Term;
import dev.switchback.model.data.Loader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One round of a study: either terms, or a cut. Closing it frees the terms' data. */
public final class Round implements AutoCloseable {
  private final long number;
  private final @Nullable Term objective;
  private final @Nullable Cut cut;
  private final List<Cut> constraints;
  private final Loader loader;

  /** A function's value and one of its subgradients, at the point on offer. */
  public record Cut(double value, double[] subgradient) {}

  Round(
      long number,
      @Nullable Term objective,
      @Nullable Cut cut,
      List<Cut> constraints,
      Loader loader) {
    this.number = number;
    this.objective = objective;
    this.cut = cut;
    this.constraints = constraints;
    this.loader = loader;
  }

  public long number() {
    return number;
  }

  /** The round's terms; null if and only if it has a cut. */
  public @Nullable Term objective() {
    return objective;
  }

  public @Nullable Cut cut() {
    return cut;
  }

  /** The cuts of the client's own constraints. */
  public List<Cut> constraints() {
    return constraints;
  }

  @Override
  public void close() {
    loader.close();
  }
}
