package dev.switchback.problem.terms;

import dev.switchback.model.data.MatrixSources;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.DatasetReferences;
import dev.switchback.problem.data.Excerpt;
import dev.switchback.problem.data.MatrixType;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the rows of a term's matrix and of the vectors that follow it together. */
final class RowMatch {
  private final FieldValues values;
  private final Field<Datasets.MatrixSource> matrix;
  private final List<Field<Datasets.ColumnSource>> vectors;

  private RowMatch(FieldValues values, Field<Datasets.MatrixSource> matrix) {
    this.values = values;
    this.matrix = matrix;
    vectors =
        values.fields(VectorType.class).stream()
            .filter(
                field ->
                    Block.followsMatrix(values, field)
                        && values.need(field).rows() != VectorType.REPEATED)
            .toList();
  }

  /** Leaves out incomplete rows if any reference asks for that. The lengths agree already. */
  static void settle(FieldValues values) {
    for (Field<Datasets.ColumnSource> field : values.fields(VectorType.class)) {
      if (DatasetReferences.dropsMissing(values.at(field)) && !Block.followsMatrix(values, field)) {
        values.refuse(
            field,
            "This has an entry for each variable, so \"dropMissing\" cannot leave any out. Fill the cells, and remove that field.");
      }
    }
    for (Field<Datasets.MatrixSource> field : values.fields(MatrixType.class)) {
      RowMatch rows = new RowMatch(values, field);
      rows.compareFilters();
      if (rows.fields().map(values::at).anyMatch(DatasetReferences::dropsMissing)) {
        rows.dropIncomplete();
      }
    }
    // Once the reference that asks has a fault, the missing cells of the others are no news.
    if (values.form().fields().stream()
        .anyMatch(
            field -> values.faulty(field) && DatasetReferences.dropsMissing(values.at(field)))) {
      values.form().fields().stream()
          .filter(
              field -> values.get(field) instanceof Excerpt excerpt && !excerpt.gaps().isEmpty())
          .forEach(values::drop);
    }
  }

  private Stream<Field<?>> fields() {
    return Stream.concat(Stream.of(matrix), vectors.stream());
  }

  private List<Field<?>> references() {
    return fields().filter(field -> values.get(field) instanceof Excerpt).toList();
  }

  private Excerpt excerpt(Field<?> field) {
    return (Excerpt) values.need(field);
  }

  private void compareFilters() {
    List<Field<?>> references = references();
    for (int k = 1; k < references.size(); k++) {
      Excerpt.RowOrigin first = excerpt(references.get(0)).origin();
      Excerpt.RowOrigin other = excerpt(references.get(k)).origin();
      boolean differ =
          first.dataset().equals(other.dataset())
              ? !first.kept().equals(other.kept())
              : !first.where().isEmpty()
                  && !other.where().isEmpty()
                  && !first.where().equals(other.where());
      if (differ) {
        values
            .node()
            .warn(
                "\"%s\" and \"%s\" take their rows under different \"where\" filters, and are paired by position. If each row should meet its own values, give both the same \"where\"."
                    .formatted(references.get(0).name(), references.get(k).name()));
      }
    }
  }

  private void dropIncomplete() {
    Map<String, BitSet> gaps = new LinkedHashMap<>();
    BitSet dropped = new BitSet();
    for (Field<?> field : references()) {
      gaps.putAll(excerpt(field).gaps());
      excerpt(field).gaps().values().forEach(dropped::or);
    }
    int rows = values.need(matrix).rows();
    if (dropped.cardinality() == rows) {
      values.refuse(
          matrix,
          "No row is complete, since cells are missing in %s. Leave out the columns that lack most."
              .formatted(Spelling.list(gaps.keySet())));
    } else if (!dropped.isEmpty()) {
      values
          .node()
          .warn(
              "Left out %s of %s rows, which lack a value in %s."
                  .formatted(dropped.cardinality(), rows, Spelling.list(gaps.keySet())));
      values.update(matrix, source -> without(source, dropped));
      vectors.forEach(field -> values.update(field, source -> without(source, dropped)));
    }
  }

  private static Datasets.MatrixSource without(Datasets.MatrixSource source, BitSet dropped) {
    if (source instanceof Excerpt.OfMatrix excerpt) {
      return excerpt.without(dropped);
    }
    int[] kept = IntStream.range(0, source.rows()).filter(i -> !dropped.get(i)).toArray();
    return MatrixSources.lazy(
        kept.length,
        source.columns(),
        source.memory().plus(source.memory()),
        () -> {
          try (Datasets.Lease whole = source.open()) {
            return whole.matrix().select(kept);
          }
        });
  }

  private static Datasets.ColumnSource without(Datasets.ColumnSource source, BitSet dropped) {
    return source instanceof Excerpt.OfColumn excerpt
        ? excerpt.without(dropped)
        : new Shortened(source, dropped);
  }

  /** A list that was written in place, without some entries. */
  private record Shortened(Datasets.ColumnSource source, BitSet dropped)
      implements Datasets.ColumnSource {
    @Override
    public int rows() {
      return source.rows() - dropped.cardinality();
    }

    @Override
    public @Nullable List<String> levels() {
      return source.levels();
    }

    @Override
    public double[] read() {
      double[] all = source.read();
      return IntStream.range(0, all.length)
          .filter(i -> !dropped.get(i))
          .mapToDouble(i -> all[i])
          .toArray();
    }
  }
}
