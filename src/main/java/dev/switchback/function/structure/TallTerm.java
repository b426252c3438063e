package dev.switchback.function.structure;

import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A row term whose rows are too many to hold, so that each evaluation is a pass over them. It gives
 * small terms that stand in for it. Their matrices go to an owner, who closes them.
 *
 * <p>Once it is interrupted, its value at a new point is NaN, and its other passes throw {@link
 * CancellationException}.
 */
public interface TallTerm extends Term {
  /** Sets what ends a pass early. */
  void interruptWhen(BooleanSupplier interrupted);

  /** An estimate of the term from a sample of its rows. */
  Term sample(Consumer<Matrix> owner);

  /** An estimate that has the term's own value and subgradient at x, where the term is finite. */
  Term estimate(double[] x, Consumer<Matrix> owner);

  /** A function that lies below the term everywhere, and touches it at x. */
  Term relaxation(double[] x, Consumer<Matrix> owner);

  /** The share of its rows that the stand-ins keep. At 1 they equal the term. */
  double keptShare();

  /** The memory that the next {@link #keepMore} takes, or 0 if no more rows can be kept. */
  long bytesToKeepMore();

  void keepMore();

  /** Throws if the data is no longer what the passes read. */
  void requireUnchanged();
}
