package dev.switchback.method.switching;

import dev.switchback.function.Composite;
import dev.switchback.function.SimplePart;
import dev.switchback.function.Term;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Makes cuts, exact or sampled, with each function's ℓ1 and ridge terms kept whole. */
final class Oracle {
  private final Program program;
  private final Part objective;
  private final @Nullable Part[] parts;
  private final RandomGenerator random;
  private final int batchSize;
  private final double[] start;

  /** ‖a‖ and ⟨a,x⁰⟩ of each linear row, from its first cut on. */
  private final double[] lengths;

  private final double[] atStart;

  private record Part(Term rest, @Nullable SimplePart simple) {
    static Part of(Term function, int dimension) {
      Composite split = Composite.split(function, dimension);
      return split.simple().isZero()
          ? new Part(function, null)
          : new Part(split.rest(), split.simple());
    }
  }

  /** A batch size of 0 stands for exact slopes. */
  Oracle(Program program, double[] start, int batchSize, long seed) {
    this.start = start;
    lengths = new double[program.rows()];
    atStart = new double[lengths.length];
    this.program = program;
    this.batchSize = batchSize;
    random = new SplittableRandom(seed);
    objective = Part.of(program.objective(), program.dimension());
    parts = new Part[program.constraints().size()];
    for (int k = 0; k < parts.length; k++) {
      if (program.constraints().get(k) instanceof ConvexConstraint convex) {
        parts[k] = Part.of(convex.term(), program.dimension());
      }
    }
  }

  int batchSize() {
    return batchSize;
  }

  boolean samples() {
    return batchSize > 0;
  }

  void objective(double[] x, boolean exact, Cut cut) {
    cut.row = Cut.OBJECTIVE;
    cut.sign = 1;
    cut.value = evaluate(objective, x, exact, cut);
  }

  /** The cut of the row that the scan chose. Its value is always exact. */
  void constraint(double[] x, Scan scan, boolean exact, Cut cut) {
    cut.row = scan.row();
    cut.sign = scan.sign();
    cut.value = scan.excess();
    slope(x, scan.constraint(), scan.rowInConstraint(), exact, cut);
  }

  /** Completes the cut of a constraint's row, whose number, sign and value are set. */
  void slope(double[] x, int constraint, int row, boolean exact, Cut cut) {
    Part part = parts[constraint];
    if (part != null) {
      evaluate(part, x, exact, cut);
      return;
    }
    LinearConstraint linear = (LinearConstraint) program.constraints().get(constraint);
    if (linear.over().whole()) {
      linear.matrix().copyRow(row, cut.slope);
      if (cut.sign < 0) {
        Vectors.scale(-1, cut.slope);
      }
    } else {
      Arrays.fill(cut.slope, 0);
      linear.addRow(row, cut.sign, cut.slope);
    }
    cut.simple = null;
    cut.simpleValue = 0;
    if (lengths[cut.row] == 0) {
      lengths[cut.row] = Vectors.norm(cut.slope);
      atStart[cut.row] = cut.sign * Vectors.dot(cut.slope, start);
    }
    cut.length = lengths[cut.row];
    double bound = cut.sign > 0 ? linear.upper(row) : linear.lower(row);
    cut.rise = cut.sign * (atStart[cut.row] - bound) - cut.value;
  }

  private double evaluate(Part part, double[] x, boolean exact, Cut cut) {
    Arrays.fill(cut.slope, 0);
    SimplePart simple = part.simple();
    cut.simple = simple;
    cut.rise = Double.NaN;
    cut.simpleValue = simple == null ? 0 : simple.value(x);
    double value = 0;
    if (exact) {
      value = part.rest().evaluate(x, 1, cut.slope) + cut.simpleValue;
    } else {
      part.rest().sample(x, batchSize, random, 1, cut.slope);
    }
    cut.length = Vectors.norm(cut.slope);
    return value;
  }

  /** Writes the weighted sum of the functions' simple parts, and returns whether it has any. */
  boolean sumSimpleParts(double objectiveWeight, double[] rowWeights, SimplePart sum) {
    Arrays.fill(sum.l1(), 0);
    Arrays.fill(sum.ridge(), 0);
    boolean any = add(objective, objectiveWeight, sum);
    for (int k = 0, row = 0; k < parts.length; row += program.constraints().get(k++).rows()) {
      Part part = parts[k];
      any |= part != null && add(part, rowWeights[row], sum);
    }
    return any;
  }

  private static boolean add(Part part, double weight, SimplePart sum) {
    SimplePart simple = part.simple();
    if (simple == null || weight == 0) {
      return false;
    }
    Vectors.addScaled(weight, simple.l1(), sum.l1());
    Vectors.addScaled(weight, simple.ridge(), sum.ridge());
    return true;
  }
}
