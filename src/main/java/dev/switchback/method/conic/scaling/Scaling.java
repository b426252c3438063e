package dev.switchback.method.conic.scaling;

import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;

/**
 * Scales a program in place, to A′ = EAD, b′ = β·Eb, c′ = σ·Dc and P′ = (σ/β)·DPD. Its points are
 * then x′ = β·D⁻¹x and z′ = σ·E⁻¹z.
 */
public final class Scaling {
  private static final int ROUGH_SWEEPS = 4;

  private final double[] rows;
  private final double[] columns;
  private final double right;
  private final double cost;

  public Scaling(ConicProgram program, Allowance allowance) {
    this(program, new Balance(program, Integer.MAX_VALUE, allowance));
  }

  /** After a few sweeps, for a method whose steps do not depend on the scales. */
  public static Scaling rough(ConicProgram program, Allowance allowance) {
    return new Scaling(program, new Balance(program, ROUGH_SWEEPS, allowance));
  }

  private Scaling(ConicProgram program, Balance roots) {
    rows = Arrays.stream(roots.rows).map(root -> root * root).toArray();
    columns = Arrays.stream(roots.columns).map(root -> root * root).toArray();
    right = roots.right * roots.right;
    cost = roots.cost * roots.cost;
    for (int i = 0; i < rows.length; i++) {
      program.b()[i] *= right * rows[i];
    }
    for (int j = 0; j < columns.length; j++) {
      program.c()[j] *= cost * columns[j];
      program.diagonal()[j] *= cost / right * columns[j] * columns[j];
    }
    scale(program.entries(), rows, 1);
    scale(program.couplings(), columns, cost / right);
    program.denseRows().forEach(block -> scale(block, rows, 1));
    program.denseQuadratics().forEach(block -> scale(block, columns, Math.sqrt(cost / right)));
  }

  private void scale(Triplets entries, double[] byRow, double factor) {
    for (int k = 0; k < entries.size(); k++) {
      entries.values()[k] *= factor * byRow[entries.rows()[k]] * columns[entries.columns()[k]];
    }
  }

  private void scale(DenseBlock block, double[] byRow, double eachSide) {
    for (int i = 0; i < block.rows.length; i++) {
      block.rowFactors[i] *= eachSide * byRow[block.rows[i]];
    }
    for (int j = 0; j < block.columns.length; j++) {
      block.columnFactors[j] *= eachSide * columns[block.columns[j]];
    }
  }

  /** The unscaled x, for a point of the embedding with the given τ. */
  public double[] primal(double[] x, double tau) {
    double[] own = new double[x.length];
    Arrays.setAll(own, j -> x[j] * columns[j] / (right * tau));
    return own;
  }

  /** The scaled x. */
  public double[] scaledPrimal(double[] x) {
    double[] scaled = new double[x.length];
    Arrays.setAll(scaled, j -> x[j] * right / columns[j]);
    return scaled;
  }

  /** The unscaled z. */
  public double[] dual(double[] z, double tau) {
    double[] own = new double[z.length];
    Arrays.setAll(own, i -> z[i] * rows[i] / (cost * tau));
    return own;
  }

  /** The unscaled value of a scaled objective or gap. */
  public double objective(double scaled) {
    return scaled / (cost * right);
  }
}
