package dev.switchback.solve.switching;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Reference;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The growth bounds of a program's functions in one norm, each found when first needed. */
final class GrowthBounds {
  private final Program program;
  private final Norm norm;
  private final boolean sampled;
  private @Nullable Growth objective;
  private final @Nullable Growth[] convex;
  private final double[] @Nullable [] lengths;

  /** With {@code sampled}, the bounds hold for every sample. */
  GrowthBounds(Program program, Norm norm, boolean sampled) {
    this.program = program;
    this.norm = norm;
    this.sampled = sampled;
    convex = new Growth[program.constraints().size()];
    lengths = new double[convex.length][];
  }

  Growth objective() {
    if (objective == null) {
      objective = growth(program.objective());
    }
    return objective;
  }

  /** A bound for every row of every constraint. */
  Growth constraints() {
    Growth all = Growth.ZERO;
    for (int k = 0; k < convex.length; k++) {
      boolean linear = program.constraints().get(k) instanceof LinearConstraint;
      all = all.max(linear ? new Growth(Vectors.maxAbs(lengths(k)), 0) : convex(k));
    }
    return all;
  }

  /** M_p for each row of one constraint. */
  double[] rowConstants(int k, Reference reference, double exponent, double ofUnitGradient) {
    if (program.constraints().get(k) instanceof LinearConstraint) {
      return Arrays.stream(lengths(k)).map(size -> size == 0 ? 0 : size * ofUnitGradient).toArray();
    }
    return new double[] {reference.lipschitz(convex(k), exponent)};
  }

  private Growth convex(int k) {
    Growth known = convex[k];
    if (known == null) {
      known = growth(((ConvexConstraint) program.constraints().get(k)).term());
      convex[k] = known;
    }
    return known;
  }

  private double[] lengths(int k) {
    double[] known = lengths[k];
    if (known == null) {
      LinearConstraint linear = (LinearConstraint) program.constraints().get(k);
      known = norm.on(linear.over()).rowNorms(linear.matrix());
      lengths[k] = known;
    }
    return known;
  }

  private Growth growth(Term term) {
    return sampled ? term.sampleGrowth(norm) : term.growth(norm);
  }
}
