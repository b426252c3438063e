package dev.switchback.verify.running;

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
public final class RunningOracle {
  private final Program program;
  private final Split objective;
  private final @Nullable Split[] parts;
  private final RandomGenerator random;
  private final int batchSize;
  private final double[] start;

  /** ‖a‖ and ⟨a,x⁰⟩ of each linear row, from its first cut on. */
  private final double[] lengths;

  private final double[] atStart;

  private record Split(Term rest, @Nullable SimplePart simple) {
    static Split of(Term function, int dimension) {
      Composite split = Composite.split(function, dimension);
      return split.simple().isZero()
          ? new Split(function, null)
          : new Split(split.rest(), split.simple());
    }
  }

  /** A batch size of 0 stands for exact gradients. */
  public RunningOracle(Program program, double[] start, int batchSize, long seed) {
    this.start = start;
    lengths = new double[program.rows()];
    atStart = new double[lengths.length];
    this.program = program;
    this.batchSize = batchSize;
    random = new SplittableRandom(seed);
    objective = Split.of(program.objective(), program.dimension());
    parts = new Split[program.constraints().size()];
    for (int k = 0; k < parts.length; k++) {
      if (program.constraints().get(k) instanceof ConvexConstraint convex) {
        parts[k] = Split.of(convex.term(), program.dimension());
      }
    }
  }

  public int batchSize() {
    return batchSize;
  }

  public boolean samples() {
    return batchSize > 0;
  }

  public void objective(double[] x, boolean exact, RunningCut cut) {
    cut.row = RunningCut.OBJECTIVE;
    cut.sign = 1;
    cut.value = evaluate(objective, x, exact, cut);
  }

  /** Completes the cut of a constraint's row, whose number, sign and value are set. */
  public void completeRow(double[] x, int constraint, int row, boolean exact, RunningCut cut) {
    Split part = parts[constraint];
    if (part != null) {
      evaluate(part, x, exact, cut);
      return;
    }
    LinearConstraint linear = (LinearConstraint) program.constraints().get(constraint);
    if (linear.over().whole()) {
      linear.matrix().copyRow(row, cut.gradient);
      if (cut.sign < 0) {
        Vectors.scale(-1, cut.gradient);
      }
    } else {
      Arrays.fill(cut.gradient, 0);
      linear.addRow(row, cut.sign, cut.gradient);
    }
    cut.simple = null;
    cut.simpleValue = 0;
    if (lengths[cut.row] == 0) {
      lengths[cut.row] = Vectors.norm(cut.gradient);
      atStart[cut.row] = cut.sign * Vectors.dot(cut.gradient, start);
    }
    cut.length = lengths[cut.row];
    double bound = cut.sign > 0 ? linear.upper(row) : linear.lower(row);
    cut.rise = cut.sign * (atStart[cut.row] - bound) - cut.value;
  }

  private double evaluate(Split part, double[] x, boolean exact, RunningCut cut) {
    Arrays.fill(cut.gradient, 0);
    SimplePart simple = part.simple();
    cut.simple = simple;
    cut.rise = Double.NaN;
    cut.simpleValue = simple == null ? 0 : simple.value(x);
    double value = 0;
    if (exact) {
      value = part.rest().evaluate(x, 1, cut.gradient) + cut.simpleValue;
    } else {
      part.rest().sample(x, batchSize, random, 1, cut.gradient);
    }
    cut.length = Vectors.norm(cut.gradient);
    return value;
  }

  /** Writes the weighted sum of the functions' simple parts, and returns whether it has any. */
  boolean sumSimpleParts(double objectiveWeight, double[] rowWeights, SimplePart sum) {
    Arrays.fill(sum.l1(), 0);
    Arrays.fill(sum.ridge(), 0);
    boolean any = add(objective, objectiveWeight, sum);
    for (int k = 0, row = 0; k < parts.length; row += program.constraints().get(k++).rows()) {
      Split part = parts[k];
      any |= part != null && add(part, rowWeights[row], sum);
    }
    return any;
  }

  private static boolean add(Split part, double weight, SimplePart sum) {
    SimplePart simple = part.simple();
    if (simple == null || weight == 0) {
      return false;
    }
    Vectors.addScaled(weight, simple.l1(), sum.l1());
    Vectors.addScaled(weight, simple.ridge(), sum.ridge());
    return true;
  }
}
