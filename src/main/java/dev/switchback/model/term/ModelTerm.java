package dev.switchback.model.term;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.softmax.SoftmaxTerm;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.data.Subset;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.ProblemException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A convex function whose data is not loaded yet. */
public interface ModelTerm {

  /** Adds the memory of its matrices. {@link Placed} accounts for vectors over the variables. */
  void estimate(MemoryEstimate estimate);

  /**
   * Loads the data.
   *
   * @throws ProblemException if the data has a fault
   */
  Term build(BuildContext context);

  /** weight·term(x[over]), for a weight of at least 0. */
  record Placed(ModelTerm term, double weight, Subset over) implements ModelTerm {
    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addPart(over.size());
      term.estimate(estimate);
    }

    @Override
    public Term build(BuildContext context) {
      return new PlacedTerm(
          term.build(context.within(over)), weight, context.loader().selection(over));
    }
  }

  /** ⟨c,x⟩ + constant. */
  record Linear(VectorSource coefficients, double constant) implements ModelTerm {
    @Override
    public void estimate(MemoryEstimate estimate) {}

    @Override
    public Term build(BuildContext context) {
      return new LinearTerm(coefficients.read(), constant);
    }
  }

  /** The rows' losses, reduced to one number. Weights are at least 0. */
  record Reduced(ModelRows rows, Reduction reduction, @Nullable VectorSource weights)
      implements ModelTerm {
    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addRows(rows.matrix());
    }

    @Override
    public Term build(BuildContext context) {
      // The weights are tried alone, so that their fault does not hide one in the rows.
      double[] given =
          weights == null ? null : context.faults().attempt(weights::read).orElse(null);
      return new RowTerm(rows.build(context), reduction, given);
    }
  }

  /** A sum of log-sum-exps, with the arguments of {@link ScoreGroups}. */
  record Softmax(MatrixSource matrix, int[] starts, double[][] offsets, double[] weights)
      implements ModelTerm {
    /** A score's offset, and its share in the term, the Newton path and the verifier. */
    private static final int SCORE_BYTES = 64;

    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addRows(matrix);
      estimate.addHeap((double) SCORE_BYTES * offsets.length * matrix.rows());
    }

    @Override
    public Term build(BuildContext context) {
      return new SoftmaxTerm(
          new ScoreGroups(context.loader().matrix(matrix), starts, offsets, weights));
    }
  }

  /** ‖Ax − b‖_p, for p of 1, 2 or ∞. */
  record Norm(MatrixSource matrix, VectorSource offsets, double p) implements ModelTerm {
    @Override
    public void estimate(MemoryEstimate estimate) {
      estimate.addRows(matrix);
    }

    @Override
    public Term build(BuildContext context) {
      return NormTerm.of(context.loader().matrix(matrix), offsets.read(), p);
    }
  }

  /** The largest of one or more sums of terms. */
  record Max(List<List<ModelTerm>> sums) implements ModelTerm {
    @Override
    public void estimate(MemoryEstimate estimate) {
      sums.forEach(terms -> terms.forEach(term -> term.estimate(estimate)));
    }

    @Override
    public Term build(BuildContext context) {
      return new MaxTerm(sums.stream().map(context::sum).toList());
    }
  }
}
