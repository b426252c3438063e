package dev.switchback.problem;

import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Rows;
import dev.switchback.function.Term;
import dev.switchback.linalg.Vectors;
import java.util.Optional;
import java.util.function.Function;

/** The fields that every row term has, which say how its rows' losses become one number. */
final class RowReduction {
  private static final Field<Reduction.Kind> REDUCE =
      Field.optional(
          "reduce",
          Kinds.choice(Reduction.Kind.class),
          "How the rows' losses become one number. Default `sum`.");
  private static final Field<Double> ALPHA =
      Field.optional(
          "alpha",
          Kinds.number(new Range(0, false, 1, true)),
          "With `cvar`, which is the mean of the worst 1 − alpha share of the rows.");
  private static final Field<Datasets.ColumnSource> ROW_WEIGHTS =
      Field.optional(
          "rowWeights",
          VectorKind.perRow(Range.NOT_NEGATIVE),
          "At least 0: the weights of a sum, mean or CVaR, or factors on the losses under `max` and `logSumExp`.");

  private RowReduction() {}

  static Form addTo(Form form) {
    return form.with(REDUCE, ALPHA, ROW_WEIGHTS);
  }

  static Term build(Parts parts, Function<Parts, Rows> builder) {
    Assembly assembly = parts.assembly();
    // Each piece is tried alone, so that a fault in one does not hide those of the others.
    Optional<Reduction> reduction = assembly.build(parts.block(), RowReduction::reduction);
    Optional<double[]> weights = assembly.build(parts.block(), RowReduction::weights);
    Rows rows = builder.apply(parts);
    double[] given = weights.orElseThrow(Assembly.Abandoned::new);
    return new RowTerm(
        rows, reduction.orElseThrow(Assembly.Abandoned::new), given.length == 0 ? null : given);
  }

  private static Reduction reduction(Parts parts) {
    Reduction.Kind kind = parts.get(REDUCE, Reduction.Kind.SUM);
    boolean tail = kind == Reduction.Kind.CVAR;
    if (tail != parts.values().given(ALPHA)) {
      throw parts.refuse(
          parts.values().at(ALPHA),
          tail
              ? "\"cvar\" needs \"alpha\". Add it, such as 0.95 for the mean of the worst 5% of the rows."
              : "\"alpha\" has a meaning only with \"reduce\": \"cvar\". Add that, or remove it.");
    }
    return new Reduction(kind, parts.get(ALPHA, 0.0));
  }

  /** The weights; none if they are left out. */
  private static double[] weights(Parts parts) {
    double[] weights = parts.vectorIfGiven(ROW_WEIGHTS);
    if (weights == null) {
      return new double[0];
    }
    Reduction.Kind kind = parts.get(REDUCE, Reduction.Kind.SUM);
    double total = Vectors.sum(weights);
    if (Double.isInfinite(total)) {
      throw parts.refuse(
          parts.values().at(ROW_WEIGHTS), "The weights add up to beyond 1.8e308. Rescale them.");
    }
    if (total == 0 && (kind == Reduction.Kind.MEAN || kind == Reduction.Kind.CVAR)) {
      throw parts.refuse(
          parts.values().at(ROW_WEIGHTS),
          "Every weight is 0, so there is no mean. Give some row a weight above 0.");
    }
    return weights;
  }
}
