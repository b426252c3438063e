package dev.switchback.function.structure;

import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.linalg.Matrix;
import java.util.List;

/**
 * What a piece is. Engines read shapes through a {@link Visitor}, so a new shape does not compile
 * until each of them handles or refuses it. The arrays belong to the term and are never written.
 */
public sealed interface Shape {
  <R> R accept(Visitor<R> visitor);

  /** One method for each shape. */
  interface Visitor<R> {
    R linear(Linear shape);

    R quadratic(Quadratic shape);

    R losses(Losses shape);

    R softmax(Softmax shape);

    R distances(Distances shape);

    R norm(EuclideanNorm shape);

    R powerNorm(PowerNorm shape);

    R spectral(Spectral shape);

    R maximum(Maximum shape);

    R oracle();
  }

  /** ⟨c,x⟩ + constant. */
  record Linear(double[] coefficients, double constant) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.linear(this);
    }
  }

  /** ½·xᵀPx + ⟨q,x⟩ + constant. */
  record Quadratic(Matrix matrix, double[] coefficients, double constant) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.quadratic(this);
    }
  }

  /**
   * A reduction of the losses ℓ(s_i·⟨a_i,x⟩ − b_i).
   *
   * @param weights as {@link RowTerm#weights}: a mean's add up to 1, and a CVaR's to 1/(1 − alpha)
   */
  record Losses(LossRows rows, ConicLoss loss, Reduction reduction, double[] weights)
      implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.losses(this);
    }
  }

  /** Σ w_g·log Σ exp(z), with the inner sum over each group's scores. */
  record Softmax(ScoreGroups groups) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.softmax(this);
    }
  }

  /** A reduction of the distances ‖x − p_i‖₂, with weights as in {@link Losses}. */
  record Distances(Matrix points, Reduction reduction, double[] weights) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.distances(this);
    }
  }

  /** ‖Ax − b‖₂. */
  record EuclideanNorm(Matrix matrix, double[] offsets) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.norm(this);
    }
  }

  /** ‖Ax − b‖_p, for 1 &lt; p &lt; ∞. */
  record PowerNorm(Matrix matrix, double[] offsets, double order) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.powerNorm(this);
    }

    /** ‖Ax − b‖₂, which has the same data and about the same scale. */
    public EuclideanNorm euclidean() {
      return new EuclideanNorm(matrix, offsets);
    }
  }

  /** A function of the matrix that Ax − b holds, row by row. */
  record Spectral(SpectralFunction function, Matrix matrix, double[] offsets) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.spectral(this);
    }

    /** ‖Ax − b‖₂, which has the same data and about the same scale. */
    public EuclideanNorm frobenius() {
      return new EuclideanNorm(matrix, offsets);
    }
  }

  /** The largest of some functions of the piece's variables. */
  record Maximum(List<Term> branches) implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.maximum(this);
    }
  }

  /** A function known only by its values and subgradients. */
  record Oracle() implements Shape {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.oracle();
    }
  }
}
