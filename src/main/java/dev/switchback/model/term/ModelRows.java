package dev.switchback.model.term;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.Loss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Rows;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets.MatrixSource;

/** The losses of a row term, one for each row of a matrix that is not loaded yet. */
public interface ModelRows {

  MatrixSource matrix();

  Rows build(BuildContext context);

  /** ℓ(⟨a_i,x⟩ − b_i). */
  record Residual(MatrixSource matrix, VectorSource offsets, Loss loss) implements ModelRows {
    @Override
    public Rows build(BuildContext context) {
      return new LossRows(context.loader().matrix(matrix), offsets.read(), loss);
    }
  }

  /** ℓ(s_i·⟨a_i,x⟩ − b_i), for signs s of 1 and −1. */
  record Signed(MatrixSource matrix, VectorSource signs, VectorSource offsets, Loss loss)
      implements ModelRows {
    @Override
    public Rows build(BuildContext context) {
      return LossRows.signed(context.loader().matrix(matrix), signs.read(), offsets.read(), loss);
    }
  }

  /** max(0, 1 − y_i·⟨a_i,x⟩), for signs y of 1 and −1. */
  record Hinge(MatrixSource matrix, VectorSource signs) implements ModelRows {
    @Override
    public Rows build(BuildContext context) {
      return LossRows.hinge(context.loader().matrix(matrix), signs.read());
    }
  }

  /** log(1 + exp(−y_i·⟨a_i,x⟩)), for signs y of 1 and −1. */
  record Logistic(MatrixSource matrix, VectorSource signs) implements ModelRows {
    @Override
    public Rows build(BuildContext context) {
      return LossRows.logistic(context.loader().matrix(matrix), signs.read());
    }
  }

  /** ‖x − p_i‖₂, for the matrix's rows p. */
  record Distance(MatrixSource matrix) implements ModelRows {
    @Override
    public Rows build(BuildContext context) {
      return new DistanceRows(context.loader().matrix(matrix));
    }
  }
}
