package dev.switchback.method.level;

import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Screen;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.state.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A start for very tall terms, from the same program on a sample of their rows (Portnoy and
 * Koenker, 1997). The sample's cuts are not the program's, so it has a verifier of its own, and
 * only its point is kept.
 *
 * @param depth about how far the point's objective lies above the optimum
 */
record SampledStart(double[] point, double depth) {
  /** Null if the program has no such terms, or the sample gives no usable point. */
  static @Nullable SampledStart of(Program program, double[] start, BooleanSupplier interrupted) {
    try (Sampler sampler = new Sampler(program.dimension())) {
      Program sample = sampler.of(program);
      if (sample == null) {
        return null;
      }
      try (LevelMethod run = new LevelMethod(sample, start, Tolerance.DEFAULT, interrupted)) {
        Search search = null;
        double floor = program.objective().floor();
        double error = 0;
        for (int k = 0;
            k < Tuning.sampleSteps(start.length)
                && run.verdict() == null
                && !interrupted.getAsBoolean();
            k++) {
          run.step();
          search = run.search();
          if (search != null) {
            error =
                sampler.error
                    * Math.abs(search.centre().objective() - (Double.isFinite(floor) ? floor : 0));
            if (search.depth() < Tuning.SAMPLE_DEPTH * error) {
              break;
            }
          }
        }
        boolean usable = run.verdict() == null || run.verdict() == Status.OPTIMAL;
        return search != null && usable && error > 0
            ? new SampledStart(search.centre().x(), Tuning.SAMPLE_DEPTH * error)
            : null;
      }
    }
  }

  /** Replaces the tall terms by samples, whose matrices it owns. */
  private static final class Sampler implements AutoCloseable {
    private final int dimension;
    private final List<Matrix> copies = new ArrayList<>();

    /** Columns over sampled rows: the share of its value by which a fit to a sample is off. */
    double error;

    Sampler(int dimension) {
      this.dimension = dimension;
    }

    /** Null unless the terms that can be sampled are nearly all of the work. */
    @Nullable Program of(Program program) {
      List<Term> functions = new ArrayList<>(List.of(program.objective()));
      double tall = 0;
      double other = 0;
      for (Constraint constraint : program.constraints()) {
        if (constraint instanceof ConvexConstraint convex) {
          functions.add(convex.term());
        } else {
          other += ((LinearConstraint) constraint).matrix().entries();
        }
      }
      for (PlacedTerm summand : PlacedTerm.summands(new SumTerm(functions), dimension)) {

        double entries =
            summand.term() instanceof RowTerm term ? term.rows().matrix().entries() : 0;
        tall += sampledRows(summand) > 0 ? entries : 0;
        other += sampledRows(summand) > 0 ? 0 : entries;
      }
      if (tall < Tuning.SAMPLED_ENTRIES
          || other * Tuning.SAMPLE_SAVING > tall
          || Piece.hasOracle(new SumTerm(functions), Selection.all(dimension))) {
        return null;
      }
      List<Constraint> constraints =
          program.constraints().stream()
              .map(
                  each ->
                      each instanceof ConvexConstraint convex
                          ? new ConvexConstraint(convex.name(), of(convex.term()), convex.atMost())
                          : each)
              .toList();
      return new Program(of(program.objective()), constraints, program.domain());
    }

    private Term of(Term function) {
      return new SumTerm(
          PlacedTerm.summands(function, dimension).stream().map(this::sample).toList());
    }

    private PlacedTerm sample(PlacedTerm summand) {
      int rows = sampledRows(summand);
      if (rows == 0) {
        return summand;
      }
      RowTerm sample = ((RowTerm) summand.term()).subsample(rows);
      copies.add(sample.rows().matrix());
      error = Math.max(error, (double) summand.over().size() / rows);
      return new PlacedTerm(sample, summand.weight(), summand.over());
    }

    /** 0 for a term that is left whole. */
    private static int sampledRows(PlacedTerm summand) {
      if (!(Screen.suits(summand) && summand.term() instanceof RowTerm term)
          || term.reduction().kind() == Reduction.Kind.MAX) {
        return 0;
      }
      // Only a CVaR's tail says anything about the answer.
      double share = 1 - term.reduction().alpha();
      int rows = term.rows().count();
      double wanted =
          Tuning.SAMPLE_SIZE
              * Math.sqrt(summand.over().size())
              * Math.pow(rows * share, 2.0 / 3)
              / share;
      return wanted <= rows / Tuning.SAMPLE_SAVING ? (int) wanted : 0;
    }

    @Override
    public void close() {
      copies.forEach(Matrix::close);
    }
  }
}
