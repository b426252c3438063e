package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What a program's data say, each part found when it is first needed. No engine has a say. */
public final class DataProfile {
  private final Program program;
  private final MatrixMemo memo;
  private final BitSet checked = new BitSet();
  private boolean nearlyDependent;
  private double @Nullable [] scales;
  private @Nullable DataExtent extent;
  private @Nullable DataExtent wholeExtent;
  private @Nullable ImpliedBounds bounds;

  public DataProfile(Program program, MatrixMemo memo) {
    this.program = program;
    this.memo = memo;
  }

  /** s, such that the s_j·x_j are comparable. */
  public double[] scales() {
    scales = scales == null ? ColumnScales.of(program) : scales;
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

  /** Whether a term has nearly dependent columns among these variables and those asked before. */
  public boolean nearlyDependent(BitSet variables) {
    int known = checked.cardinality();
    checked.or(variables);
    if (!nearlyDependent && checked.cardinality() > known) {
      Selection all = Selection.all(program.dimension());
      nearlyDependent =
          NearDependence.in(program.objective(), all, checked, memo)
              || program.constraints().stream()
                  .anyMatch(
                      each ->
                          each instanceof ConvexConstraint convex
                              && NearDependence.in(convex.term(), all, checked, memo));
    }
    return nearlyDependent;
  }

  /** Whether any check so far has found nearly dependent columns. */
  public boolean foundNearDependence() {
    return nearlyDependent;
  }
}
