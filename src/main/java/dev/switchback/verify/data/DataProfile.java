package dev.switchback.verify.data;

import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.method.Program;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a program's data say, each part found when it is first needed. No engine has a say. */
public final class DataProfile {
  /** A point earns no allowance for lying beyond so many times the data's extent. */
  private static final double FAR = 1e4;

  private final Program program;
  private final PatternMemo patterns;
  private final Dependence dependence;
  private double @Nullable [] scales;
  private @Nullable DataExtent extent;
  private @Nullable DataExtent wholeExtent;
  private @Nullable ImpliedBounds bounds;
  private @Nullable Box box;

  public DataProfile(Program program, MatrixMemo memo) {
    this.program = program;
    patterns = memo.patterns();
    dependence = new Dependence(program, this, memo);
  }

  /** s, such that the s_j·x_j are comparable. */
  public double[] scales() {
    scales = scales == null ? ColumnScales.of(program, patterns) : scales;
    return scales;
  }

  /** ‖(s_j·x_j)‖₂. */
  public double length(double[] x) {
    double[] scaled = scales().clone();
    Arrays.setAll(scaled, j -> scaled[j] * x[j]);
    return Vectors.norm(scaled);
  }

  /** ‖(g_j/s_j)‖₂. */
  public double dualLength(double[] gradient) {
    double[] scaled = scales().clone();
    Arrays.setAll(scaled, j -> gradient[j] / scaled[j]);
    return Vectors.norm(scaled);
  }

  /** The largest |g_j|/s_j. */
  public double largest(double[] gradient) {
    double[] s = scales();
    double largest = 0;
    for (int j = 0; j < s.length; j++) {
      largest = Math.max(largest, Math.abs(gradient[j]) / s[j]);
    }
    return largest;
  }

  /** From a sample of the terms' rows. */
  public DataExtent extent() {
    extent = extent == null ? new DataExtent(program, scales(), false) : extent;
    return extent;
  }

  /** From every row. */
  public DataExtent wholeExtent() {
    wholeExtent = wholeExtent == null ? new DataExtent(program, scales(), true) : wholeExtent;
    return wholeExtent;
  }

  public ImpliedBounds impliedBounds() {
    bounds = bounds == null ? new ImpliedBounds(program) : bounds;
    return bounds;
  }

  /** A box that holds every feasible point. */
  public Box feasibleBox() {
    box = box == null ? PropagatedBounds.of(program) : box;
    return box;
  }

  /** θ = min(1, 1e4·extent/length), the factor on the allowances of a point with that length. */
  public double nearness(double length) {
    double farthest = extent().farthest();
    return farthest > 0 ? Math.min(1, FAR * farthest / length) : 1;
  }

  public Dependence dependence() {
    return dependence;
  }
}
