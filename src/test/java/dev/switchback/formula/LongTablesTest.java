package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Groups, shifts and look-ups on shuffled long tables, compiled and evaluated, against plain loops.
 */
class LongTablesTest {
  private static final String WITHIN = "by=[t.product, t.site], order=t.week";

  private record Row(String product, int site, int week, double v) {
    String group() {
      return product + "/" + site;
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 10);
  }

  /** Groups of different lengths, with some combinations absent. */
  private static List<Row> draw(Random random, int most) {
    List<Row> rows = new ArrayList<>();
    for (String product : List.of("nut", "bolt", "cog")) {
      for (int site = 9; site < 12; site++) {
        int weeks = rows.isEmpty() ? most : random.nextInt(most + 1);
        int first = 8 + random.nextInt(2);
        for (int week = first; week < first + weeks; week++) {
          rows.add(new Row(product, site, week, random.nextInt(19) - 9));
        }
      }
    }
    Collections.shuffle(rows, random);
    return rows;
  }

  /** The row's group, in the order of weeks. */
  private static List<Row> group(List<Row> rows, Row row) {
    return rows.stream()
        .filter(other -> other.group().equals(row.group()))
        .sorted(Comparator.comparingInt(Row::week))
        .toList();
  }

  private static double at(List<Row> rows, Row row, int week, double otherwise) {
    return group(rows, row).stream()
        .filter(other -> other.week == week)
        .mapToDouble(Row::v)
        .findAny()
        .orElse(otherwise);
  }

  private static double opening(Row row) {
    return 100 * row.product.charAt(0) + row.site;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void functionsWithinGroupsMatchLoops(int seed) {
    Random random = new Random(seed);
    List<Row> rows = draw(random, 6);
    int k = random.nextInt(7) - 3;
    int window = 1 + random.nextInt(5);
    Map<String, ToDoubleFunction<Row>> known = new LinkedHashMap<>();
    known.put(
        "shift(x, %d, fill=opening, %s)".formatted(k, WITHIN),
        row -> at(rows, row, row.week - k, opening(row)));
    known.put(
        "roll(x, %d, %s)".formatted(k, WITHIN),
        row -> {
          List<Row> own = group(rows, row);
          return own.get(Math.floorMod(own.indexOf(row) - k, own.size())).v;
        });
    known.put(
        "cumsum(x, %s)".formatted(WITHIN),
        row ->
            group(rows, row).stream()
                .filter(other -> other.week <= row.week)
                .mapToDouble(Row::v)
                .sum());
    known.put(
        "cummax(x, %s)".formatted(WITHIN),
        row ->
            group(rows, row).stream()
                .filter(other -> other.week <= row.week)
                .mapToDouble(Row::v)
                .max()
                .orElseThrow());
    known.put(
        "diff(x, 2, %s)".formatted(WITHIN),
        row ->
            row.v
                - 2 * at(rows, row, row.week - 1, Double.NaN)
                + at(rows, row, row.week - 2, Double.NaN));
    known.put(
        "rolling_sum(x, %d, %s)".formatted(window, WITHIN), row -> windowSum(rows, row, window));
    known.put(
        "sum(x, by=[t.site, t.week], sort=%s)[t.site, t.week]"
            .formatted(random.nextBoolean() ? "True" : "False"),
        row ->
            rows.stream()
                .filter(other -> other.site == row.site && other.week == row.week)
                .mapToDouble(Row::v)
                .sum());
    known.put(
        "(max(x, by=t[[\"site\", \"product\"]]) + opening)[t.site, t.product]",
        row -> group(rows, row).stream().mapToDouble(Row::v).max().orElseThrow() + opening(row));
    known.put(
        "cumsum(vstack(x, 2 * x), %s)[1]".formatted(WITHIN),
        row ->
            2
                * group(rows, row).stream()
                    .filter(other -> other.week <= row.week)
                    .mapToDouble(Row::v)
                    .sum());
    check(rows, known);
  }

  /** So long that it is compiled as the difference of two running sums. */
  @Test
  void aLongWindowMatchesLoops() {
    Random random = new Random(1);
    List<Row> rows = new ArrayList<>();
    IntStream.range(0, 1400)
        .forEach(i -> rows.add(new Row("nut", i % 2, i / 2, random.nextInt(19) - 9)));
    Collections.shuffle(rows, random);
    check(
        rows,
        Map.of(
            "rolling_sum(x, 350, %s)".formatted(WITHIN),
            row ->
                row.week < 349
                    ? Double.NaN
                    : rows.stream()
                        .filter(
                            other ->
                                other.site == row.site
                                    && other.week <= row.week
                                    && other.week > row.week - 350)
                        .mapToDouble(Row::v)
                        .sum()));
  }

  private static double windowSum(List<Row> rows, Row row, int window) {
    return IntStream.range(0, window)
        .mapToDouble(back -> at(rows, row, row.week - back, Double.NaN))
        .sum();
  }

  /**
   * A row whose known value is NaN has no entry. Each y is pressed onto the compiled expression,
   * whose entries are whole numbers.
   */
  private static void check(List<Row> rows, Map<String, ToDoubleFunction<Row>> known) {
    StringBuilder model =
        new StringBuilder(
            "let opening = mean(s.v, by=[s.product, s.site])\nvariable x[rows(t)]\nx == t.v\n");
    List<String> expressions = List.copyOf(known.keySet());
    for (int e = 0; e < expressions.size(); e++) {
      model.append(
          "output o%1$d = %2$s\nvariable y%1$d[rows(o%1$d)]\ny%1$d >= o%1$d\n"
              .formatted(e, expressions.get(e)));
    }
    model.append(
        IntStream.range(0, known.size())
            .mapToObj(e -> "sum(y" + e + ")")
            .collect(Collectors.joining(" + ", "minimize ", "")));
    List<Row> openings =
        rows.stream()
            .map(row -> new Row(row.product, row.site, 0, opening(row)))
            .distinct()
            .toList();
    ObjectNode request = FormulaRequests.request(model.toString(), "{}");
    request.putPOJO("data", Map.of("t", table(rows), "s", table(openings)));
    JsonNode values = FormulaRequests.optimum(request).get("values");
    for (int e = 0; e < expressions.size(); e++) {
      double[] expected =
          rows.stream()
              .mapToDouble(known.get(expressions.get(e)))
              .filter(x -> !Double.isNaN(x))
              .toArray();
      for (String name : List.of("o" + e, "y" + e)) {
        assertThat(FormulaRequests.numbers(values.get(name)))
            .as("%s as %s", expressions.get(e), name)
            .containsExactly(expected, within(0.1));
      }
    }
  }

  private static Map<String, Object> table(List<Row> rows) {
    return Map.of(
        "table",
        Map.of(
            "product", rows.stream().map(Row::product).toList(),
            "site", rows.stream().map(Row::site).toList(),
            "week", rows.stream().map(Row::week).toList(),
            "v", rows.stream().map(Row::v).toList()));
  }
}
