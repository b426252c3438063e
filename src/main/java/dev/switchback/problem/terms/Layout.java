package dev.switchback.problem.terms;

import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.DatasetReferences;
import dev.switchback.problem.data.Excerpt;
import dev.switchback.problem.data.MatrixType;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.Union;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks that every matrix and vector fits the variables, without loading any. */
public final class Layout {
  private final @Nullable Variables variables;
  private final @Nullable Placement all;

  private final @Nullable IndicatorMatch indicators;
  private final Map<String, Set<Integer>> columnVariables = new HashMap<>();

  /** Without the variables, only rows are checked. */
  public Layout(@Nullable Variables variables) {
    this.variables = variables;
    all = variables == null ? null : Placement.all(variables.count());
    indicators = variables == null ? null : new IndicatorMatch(variables);
  }

  /** Checks an object's shapes, and gives what it stands for, or nothing if it has a fault. */
  public <T> Optional<T> describe(FieldValues values, Builder<T> builder) {
    Block block = place(values, all);
    return variables == null
        ? Optional.empty()
        : new BlockLoader(block, variables).attempt(builder);
  }

  /** The same for an object whose type picks its builder. */
  public <T> Optional<T> describe(FieldValues values, Union<Builder<T>> union) {
    return describe(values, union.builder(values));
  }

  /** The terms that have no fault. */
  public List<ModelTerm> terms(List<FieldValues> terms) {
    return terms.stream().flatMap(term -> describe(term, TermTypes::build).stream()).toList();
  }

  private Block place(FieldValues values, @Nullable Placement outer) {
    Placement placement =
        outer == null || variables == null ? null : outer.narrow(values, variables);
    boolean remote = RemoteTerms.settle(values);
    for (Field<ColumnSource> field : values.fields(VectorType.class)) {
      checkLength(values, field, rows(values, placement), placement);
    }
    if (!remote) {
      RowMatch.settle(values);
    }
    int rows = rows(values, placement);

    if (placement != null) {
      values.fields(MatrixType.class).forEach(field -> matchIndicators(values, field, placement));
    }
    values.fields(MatrixType.class).forEach(field -> accept(values, field));
    values.fields(VectorType.class).forEach(field -> accept(values, field));
    if (placement != null) {
      values.fields(MatrixType.class).forEach(field -> checkColumns(values, field, placement));
    }

    List<List<Block>> sums =
        Block.sums(values).stream()
            .map(terms -> terms.stream().map(term -> place(term, placement)).toList())
            .toList();
    return new Block(values, placement, outer, rows, sums);
  }

  /**
   * The rows of the object's matrix, or of the identity that stands in for it; 0 if it has none.
   */
  private static int rows(FieldValues values, @Nullable Placement placement) {
    boolean identity = values.form().fields().contains(TermTypes.A) && !values.given(TermTypes.A);
    return values.fields(MatrixType.class).stream()
        .map(field -> values.need(field).rows())
        .findAny()
        .orElse(placement != null && identity ? placement.size() : 0);
  }

  private void matchIndicators(FieldValues values, Field<MatrixSource> field, Placement placement) {
    if (values.need(field) instanceof Excerpt.WithIndicators excerpt) {
      values.update(
          field,
          matrix -> Objects.requireNonNull(indicators).align(excerpt, placement, values.at(field)));
    }
  }

  /** A constraint's rows need not determine the variables, so only the objective's rank matters. */
  private static void accept(FieldValues values, Field<?> field) {
    Node node = values.at(field);
    if (!DatasetReferences.accept(values.need(field), node)) {
      values.drop(field);
    } else if (values.need(field) instanceof Excerpt.OfMatrix matrix
        && node.pointer().startsWith("/objective/")) {
      matrix.rankWarnings().forEach(node::warn);
    }
  }

  private void checkLength(
      FieldValues values, Field<ColumnSource> field, int rows, @Nullable Placement placement) {
    int length = values.need(field).rows();
    if (length == VectorType.REPEATED) {
      return;
    }
    String found = "This has " + Words.count(length, "entry") + ", but ";
    if (Block.followsMatrix(values, field)) {
      if (rows > 0 && length != rows) {
        values.refuse(
            field,
            found
                + "the matrix has "
                + Words.count(rows, "row")
                + (values.at(field).json() instanceof Json.Members
                    ? ". Take both from the same dataset, with the same \"where\"."
                    : ". Give one for each row, or one number for all."));
      }
    } else if (placement != null && length != placement.size()) {
      values.refuse(
          field,
          found + describe(placement) + ". Give one for each variable, or one number for all.");
    }
  }

  private void checkColumns(FieldValues values, Field<MatrixSource> field, Placement placement) {
    MatrixSource matrix = values.need(field);
    List<String> names = matrix.names();
    if (matrix.columns() != placement.size()) {
      values.refuse(
          field,
          "This has %s%s, but %s. Give a column for each variable, or choose the variables with \"over\"."
              .formatted(
                  Words.count(matrix.columns(), "column"),
                  names == null ? "" : " (" + Spelling.list(names) + ")",
                  describe(placement)));
    } else if (names != null) {
      checkOrder(values, field, names, placement);
    }
  }

  /** A column that elsewhere stands for another of this term's variables is out of order. */
  private void checkOrder(
      FieldValues values, Field<?> field, List<String> names, Placement placement) {
    Variables known = Objects.requireNonNull(variables);
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      for (int usual : standsFor(name)) {
        int position = placement.position(usual);
        if (position >= 0 && !names.get(position).equals(name)) {
          values.refuse(
              field,
              "Column %s would multiply %s here, but elsewhere it stands for %s. List the columns in the variables' order, or give this order in \"over\"."
                  .formatted(
                      Spelling.quote(name),
                      known.label(placement.variable(k)),
                      known.label(usual)));
          return;
        }
      }
    }
    for (int k = 0; k < names.size(); k++) {
      standsFor(names.get(k)).add(placement.variable(k));
    }
  }

  /** The variable of that name, and those that a column of that name has multiplied so far. */
  private Set<Integer> standsFor(String name) {
    int namesake = Objects.requireNonNull(variables).indexOf(name);
    return columnVariables.computeIfAbsent(
        name, first -> new HashSet<>(namesake < 0 ? Set.of() : Set.of(namesake)));
  }

  private String describe(Placement placement) {
    return placement.isAll()
        ? Objects.requireNonNull(variables).describe()
        : "the term reads " + Words.count(placement.size(), "variable");
  }
}
