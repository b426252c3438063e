package dev.switchback.problem.terms;

import dev.switchback.function.Reduction;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelRows;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.ValueTypes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields that every row term has, which say how its rows' losses become one number. */
final class RowReduction {
  private static final Field<Reduction.Kind> REDUCE =
      Field.optional(
          "reduce",
          ValueTypes.choice(Reduction.Kind.class),
          "How the rows' losses become one number. Default `sum`.");
  private static final Field<Double> ALPHA =
      Field.optional(
          "alpha",
          ValueTypes.number(new Range(0, false, 1, true)),
          "With `cvar`, which is the mean of the worst 1 − alpha share of the rows.");
  static final Field<Datasets.ColumnSource> ROW_WEIGHTS =
      Field.optional(
          "rowWeights",
          VectorType.perRow(Range.NOT_NEGATIVE),
          "At least 0: the weights of a sum, mean or CVaR, or factors on the losses under `max` and `logSumExp`.");

  private RowReduction() {}

  static ObjectType addTo(ObjectType form) {
    return form.with(REDUCE, ALPHA, ROW_WEIGHTS);
  }

  static ModelTerm build(BlockLoader loader, Function<BlockLoader, ModelRows> rows) {
    // A faulty reduction is recorded and replaced, so that it does not hide faults in the data.
    Reduction reduction = loader.attempt(RowReduction::reduction).orElse(Reduction.SUM);
    if (RemoteTerms.concerns(loader)) {
      return RemoteTerms.reduced(loader, rows.apply(loader), reduction);
    }
    VectorSource weights = loader.attempt(RowReduction::weights).orElse(null);
    return new ModelTerm.Reduced(rows.apply(loader), reduction, weights);
  }

  private static Reduction reduction(BlockLoader loader) {
    Reduction.Kind kind = loader.get(REDUCE, Reduction.Kind.SUM);
    boolean tail = kind == Reduction.Kind.CVAR;
    if (tail != loader.values().given(ALPHA)) {
      throw loader.refuse(
          loader.values().at(ALPHA),
          tail
              ? "\"cvar\" needs \"alpha\". Add it, such as 0.95 for the mean of the worst 5% of the rows."
              : "\"alpha\" has a meaning only with \"reduce\": \"cvar\". Add that, or remove it.");
    }
    return new Reduction(kind, loader.get(ALPHA, 0.0));
  }

  private static @Nullable VectorSource weights(BlockLoader loader) {
    if (!loader.values().given(ROW_WEIGHTS)) {
      return null;
    }
    VectorSource source = loader.vector(ROW_WEIGHTS);
    Reduction.Kind kind = loader.get(REDUCE, Reduction.Kind.SUM);
    Origin origin = loader.origin(ROW_WEIGHTS);
    return () -> {
      double[] weights = source.read();
      double total = Vectors.sum(weights);
      if (Double.isInfinite(total)) {
        throw origin.refuse("The weights add up to beyond 1.8e308. Rescale them.");
      }
      if (total == 0 && (kind == Reduction.Kind.MEAN || kind == Reduction.Kind.CVAR)) {
        throw origin.refuse(
            "Every weight is 0, so there is no mean. Give some row a weight above 0.");
      }
      return weights;
    };
  }
}
