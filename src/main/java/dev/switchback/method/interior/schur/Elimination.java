package dev.switchback.method.interior.schur;

import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.interior.cones.SemidefiniteBlock;
import java.util.Arrays;

/**
 * How one block enters the KKT system [P Aᵀ; A −H]·(x, z) = (p, q). It leaves a dense square on
 * some unknowns, its owners, with a coefficient matrix for each.
 */
sealed interface Elimination {
  SemidefiniteBlock block();

  /** The columns or rows that the square lies on, rising. */
  int[] owners();

  /** A row for each owner, which holds the triangle of its matrix. */
  SparseMatrix triangles();

  /** Moves the block's share of the right side to its owners. */
  void forward(double[] p, double[] q, double[] reducedP, double[] reducedQ);

  /** Writes the eliminated unknowns, from those of the owners. */
  void backward(double[] p, double[] q, double[] x, double[] z);

  /** The block's own z = H⁻¹(Ax − q) goes, and AᵀH⁻¹A is left on the columns that it reads. */
  record OnColumns(SemidefiniteBlock block, int[] owners, SparseMatrix triangles)
      implements Elimination {
    @Override
    public void forward(double[] p, double[] q, double[] reducedP, double[] reducedQ) {
      double[] own = Arrays.copyOfRange(q, block.from(), block.to());
      if (Vectors.maxAbs(own) != 0) {
        block.multiply(true, own, 0, own, 0);
        for (int k = 0; k < owners.length; k++) {
          reducedP[owners[k]] += triangles.rowDot(k, own);
        }
      }
    }

    @Override
    public void backward(double[] p, double[] q, double[] x, double[] z) {
      double[] own = Arrays.copyOfRange(q, block.from(), block.to());
      Vectors.scale(-1, own);
      triangles.addTransposed(0, owners.length, Vectors.pick(x, owners), own);
      block.multiply(true, own, 0, z, block.from());
    }
  }

  /**
   * The block is a matrix variable: its rows are D·x, for a diagonal D, and other rows read x by a
   * matrix B. Then z = D⁻¹(p − Bᵀy) and x = D⁻¹(q + Hz) both go, and −CHCᵀ is left on those other
   * rows, for C = BD⁻¹.
   *
   * @param variables the column of each of the block's rows
   * @param scales D
   */
  record OnRows(
      SemidefiniteBlock block,
      int[] owners,
      SparseMatrix triangles,
      int[] variables,
      double[] scales)
      implements Elimination {
    @Override
    public void forward(double[] p, double[] q, double[] reducedP, double[] reducedQ) {
      double[] own = multipliers(p);
      scaleAndAdd(own, q);
      for (int k = 0; k < owners.length; k++) {
        reducedQ[owners[k]] -= triangles.rowDot(k, own);
      }
    }

    @Override
    public void backward(double[] p, double[] q, double[] x, double[] z) {
      double[] own = multipliers(p);
      for (int k = 0; k < owners.length; k++) {
        triangles.addRow(k, -z[owners[k]], own);
      }
      System.arraycopy(own, 0, z, block.from(), own.length);
      scaleAndAdd(own, q);
      for (int i = 0; i < own.length; i++) {
        x[variables[i]] = own[i] / scales[i];
      }
    }

    /** D⁻¹p. */
    private double[] multipliers(double[] p) {
      double[] own = new double[variables.length];
      Arrays.setAll(own, i -> p[variables[i]] / scales[i]);
      return own;
    }

    /** v = q + Hv. */
    private void scaleAndAdd(double[] v, double[] q) {
      block.multiply(false, v, 0, v, 0);
      for (int i = 0, from = block.from(); i < v.length; i++) {
        v[i] += q[from + i];
      }
    }
  }

  /** The block reads many more columns than it has rows, so it stays, with −H on those rows. */
  record Kept(SemidefiniteBlock block, int[] owners, SparseMatrix triangles)
      implements Elimination {
    @Override
    public void forward(double[] p, double[] q, double[] reducedP, double[] reducedQ) {}

    @Override
    public void backward(double[] p, double[] q, double[] x, double[] z) {}
  }
}
