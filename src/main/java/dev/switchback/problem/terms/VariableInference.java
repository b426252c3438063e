package dev.switchback.problem.terms;

import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Key;
import dev.switchback.problem.data.MatrixType;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the number and the names of the variables from the data. */
public final class VariableInference {
  private VariableInference() {}

  /** How many variables an object's data implies, and where that shows. */
  private record Width(long count, Node node) {}

  /** The variables of the given terms, constraints and settings; null if nothing tells. */
  public static @Nullable Variables of(@Nullable Variables given, List<FieldValues> objects) {
    List<FieldValues> outer = objects.stream().flatMap(VariableInference::withUnselected).toList();
    Variables variables = given == null ? count(outer) : given;
    return variables == null || variables.names() != null ? variables : name(variables, outer);
  }

  /** The object, and the terms inside it that choose from all the problem's variables. */
  private static Stream<FieldValues> withUnselected(FieldValues values) {
    return Placement.selects(values)
        ? Stream.of(values)
        : Stream.concat(
            Stream.of(values), inner(values).flatMap(VariableInference::withUnselected));
  }

  private static Stream<FieldValues> inner(FieldValues values) {
    return Block.sums(values).stream().flatMap(List::stream);
  }

  private static @Nullable Variables count(List<FieldValues> outer) {
    Width width =
        outer.stream()
            .flatMap(VariableInference::parentWidth)
            .findFirst()
            .or(
                () ->
                    outer.stream()
                        .flatMap(VariableInference::reach)
                        .max(Comparator.comparingLong(Width::count)))
            .orElse(null);
    return width != null
            && width.node.within(
                (double) width.count, width.node.reading().limits().variables(), "variables")
        ? new Variables((int) width.count, null, width.node.pointer())
        : null;
  }

  /** What an object implies for the variables from which it chooses. */
  private static Stream<Width> parentWidth(FieldValues values) {
    if (values.given(Placement.OVER) || values.faulty(Placement.EXCEPT)) {
      return Stream.empty();
    }
    int leftOut = values.get(Placement.EXCEPT, List.of()).size();
    return Stream.concat(ownWidth(values), inner(values).flatMap(VariableInference::parentWidth))
        .map(width -> new Width(width.count + leftOut, width.node));
  }

  private static Stream<Width> ownWidth(FieldValues values) {
    List<Width> widths = new ArrayList<>();
    for (Field<MatrixSource> field : values.fields(MatrixType.class)) {
      widths.add(new Width(values.need(field).columns(), values.at(field)));
    }
    for (Field<ColumnSource> field : values.fields(VectorType.class)) {
      int length = values.need(field).rows();
      if (length != VectorType.REPEATED && !Block.followsMatrix(values, field)) {
        widths.add(new Width(length, values.at(field)));
      }
    }
    return widths.stream();
  }

  /** With nothing else to go by, the variables run up to the last one that is read. */
  private static Stream<Width> reach(FieldValues values) {
    return indices(values.get(Placement.OVER, List.of()))
        .mapToObj(index -> new Width(index + 1L, values.at(Placement.OVER)));
  }

  private static IntStream indices(List<Key> keys) {
    return keys.stream()
        .filter(Key.Index.class::isInstance)
        .mapToInt(key -> ((Key.Index) key).index());
  }

  /** A matrix over all the variables names them. Failing that, each names those that it reads. */
  private static Variables name(Variables variables, List<FieldValues> outer) {
    Map<Integer, String> found = new HashMap<>();
    outer.stream()
        .sorted(Comparator.comparing(Placement::selects))
        .forEach(values -> collectNames(values, variables, found));
    if (found.isEmpty()) {
      return variables;
    }
    Set<String> names = new LinkedHashSet<>();
    for (int j = 0; j < variables.count(); j++) {
      String name = found.getOrDefault(j, "x" + j);
      while (!names.add(name)) {
        name += "_" + j;
      }
    }
    return variables.withNames(List.copyOf(names));
  }

  private static void collectNames(
      FieldValues values, Variables variables, Map<Integer, String> found) {
    List<Key> keys = values.get(Placement.OVER, values.get(Placement.EXCEPT, List.of()));
    for (Field<MatrixSource> field : values.fields(MatrixType.class)) {
      List<String> names = values.need(field).names();
      if (names == null
          || found.size() == variables.count()
          || indices(keys).count() < keys.size()) {
        continue;
      }
      Placement placement = Placement.all(variables.count()).narrow(values, variables);
      for (int k = 0;
          placement != null && placement.size() == names.size() && k < names.size();
          k++) {
        found.putIfAbsent(placement.variable(k), names.get(k));
      }
    }
  }
}
