package dev.switchback.method.reduction;

import dev.switchback.verify.duality.Multipliers;

/**
 * A program changed into an easier one, with the ways there and back. It is not trusted: the
 * verifier checks whatever comes back on the original program. Closing it frees its copies.
 *
 * @param <P> the kind of program that it gives
 * @param <D> that kind's dual point
 */
public interface Reduction<P, D> extends AutoCloseable {
  /** Its name in a result's {@code method.route}. */
  String name();

  P program();

  /** A start for the reduced program, from a point of the original. */
  double[] forward(double[] point);

  /** The original's point for one of the reduced program. */
  double[] invertPoint(double[] point);

  /** The original's direction for one of the reduced program. */
  double[] invertRay(double[] ray);

  /** The original's multipliers, of a bound or of a conflict, for those of the reduced program. */
  Multipliers invert(D dual);

  @Override
  void close();
}
