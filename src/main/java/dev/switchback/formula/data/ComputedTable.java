package dev.switchback.formula.data;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.RowSources;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import dev.switchback.table.TableMatrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A table whose columns are on the heap: one written in a request, or one with filled cells. */
public final class ComputedTable implements DataTable {
  private final int rows;
  private final List<Content> contents;

  /** One column, as {@link DataTable} describes it. */
  public record Content(
      String name,
      Kind kind,
      List<String> levels,
      int missing,
      int infinite,
      Supplier<double[]> values) {

    /** A column without infinite cells. */
    public Content(
        String name, Kind kind, List<String> levels, int missing, Supplier<double[]> values) {
      this(name, kind, levels, missing, 0, values);
    }

    /** From Doubles or Strings, with null for a gap. Texts that are all ISO dates are dates. */
    public static Content of(String name, List<? extends @Nullable Object> cells) {
      int missing = (int) cells.stream().filter(Objects::isNull).count();
      List<String> levels =
          cells.stream().filter(String.class::isInstance).map(String::valueOf).distinct().toList();
      boolean dates = levels.stream().allMatch(level -> Dates.parse(level).isPresent());
      Map<Object, Double> codes = new HashMap<>();
      for (String level : levels) {
        codes.put(level, dates ? Dates.parse(level).orElseThrow() : (double) codes.size());
      }
      double[] values =
          cells.stream()
              .mapToDouble(
                  cell ->
                      cell instanceof Double number ? number : codes.getOrDefault(cell, Double.NaN))
              .toArray();
      Kind text = dates ? Kind.DATE : Kind.TEXT;
      return new Content(
          name,
          levels.isEmpty() ? Kind.NUMBER : text,
          levels,
          missing,
          (int) Arrays.stream(values).filter(Double::isInfinite).count(),
          () -> values);
    }
  }

  public ComputedTable(int rows, List<Content> contents) {
    this.rows = rows;
    this.contents = contents;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return contents.size();
  }

  @Override
  public boolean named() {
    return true;
  }

  @Override
  public boolean sparse() {
    return false;
  }

  @Override
  public String name(int column) {
    return contents.get(column).name();
  }

  @Override
  public Kind kind(int column) {
    return contents.get(column).kind();
  }

  @Override
  public int missing(int column) {
    return contents.get(column).missing();
  }

  @Override
  public int infinite(int column) {
    return contents.get(column).infinite();
  }

  @Override
  public List<String> levels(int column) {
    return contents.get(column).levels();
  }

  @Override
  public double[][] values(int[] columns) {
    return Arrays.stream(columns)
        .mapToObj(j -> contents.get(j).values().get())
        .toArray(double[][]::new);
  }

  /** The caller has checked that no cell is missing or infinite. */
  @Override
  public TableMatrix matrix(
      int @Nullable [] chosen, int[] columns, int @Nullable [] levels, boolean intercept) {
    int count = chosen == null ? rows : chosen.length;
    Lazy<double[][]> cells = new Lazy<>(() -> values(columns));
    MatrixSource source =
        RowSources.of(
            count,
            columns.length + (intercept ? 1 : 0),
            count * (Arrays.stream(columns).distinct().count() + 1.0),
            List.of(),
            (opened, i, out) -> {
              for (int j = 0; j < columns.length; j++) {
                double cell = cells.get()[j][chosen == null ? i : chosen[i]];
                boolean number = levels == null || levels[j] < 0;
                out.visit(j, number ? cell : (levels != null && cell == levels[j] ? 1 : 0));
              }
              if (intercept) {
                out.visit(columns.length, 1);
              }
            });
    return TableSources.toTableMatrix(source);
  }
}
