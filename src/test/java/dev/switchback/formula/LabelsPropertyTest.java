package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.problem.ProblemException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

/**
 * Random models with shifts, slices, groups and look-ups, on plain arrays, on labelled ones and on
 * shuffled tables. They give one answer, or a refusal. -Dmodels draws more.
 */
class LabelsPropertyTest {
  private static final int MODELS = Integer.getInteger("models", 120);
  private static final List<String> MONTHS = List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun");

  private enum Dress {
    LABELLED,
    OTHER_TABLES_SHUFFLED,
    ALL_SHUFFLED
  }

  /** A vector with an entry for each period, as each form of the data spells it. */
  private record Term(String plain, String labelled) {
    Term in(String pattern) {
      return new Term(
          pattern.replace("#", "(" + plain + ")"), pattern.replace("#", "(" + labelled + ")"));
    }
  }

  @Test
  void labelsAndShufflingChangeNoAnswer() {
    int[] answers = new int[Dress.values().length];
    for (int seed = 0; seed < MODELS; seed++) {
      Draw draw = new Draw(seed);
      double plain = objective(draw.plain());
      for (Dress dress : Dress.values()) {
        ObjectNode request = draw.dressed(dress);
        try {
          assertThat(objective(request))
              .as("seed %d, %s: %s", seed, dress, request)
              .isCloseTo(plain, within(1e-5 * Math.max(1, plain)));
          answers[dress.ordinal()]++;
        } catch (ProblemException refusal) {
          assertThat(refusal.kind()).isEqualTo(ProblemException.Kind.INVALID);
          assertThat(refusal.faults().get(0).detail())
              .as("seed %d: %s", seed, request)
              .containsPattern("[Ww]rite|values\\(|reindex\\(");
        }
      }
    }
    assertThat(answers[Dress.LABELLED.ordinal()]).isGreaterThan(MODELS * 3 / 4);
    assertThat(answers[Dress.OTHER_TABLES_SHUFFLED.ordinal()]).isGreaterThan(MODELS / 2);
    assertThat(answers[Dress.ALL_SHUFFLED.ordinal()]).isGreaterThan(MODELS / 4);
  }

  private static double objective(ObjectNode request) {
    return FormulaRequests.optimum(request).get("objective").doubleValue();
  }

  private static final class Draw {
    private final Random random;
    private final int size;
    private final int spelling;
    private final double[] target;
    private final double[] weight;
    private final int[] group;

    /** The orders' periods, of which each has at least one. */
    private final int[] period;

    private final double[] quantity;
    private final Term residual;

    Draw(int seed) {
      random = new Random(1000L + seed * 7919L);
      size = 3 + random.nextInt(4);
      spelling = random.nextInt(4);
      target = random.ints(size, -9, 10).asDoubleStream().toArray();
      weight = random.ints(size, 1, 6).asDoubleStream().toArray();
      group =
          IntStream.range(0, size)
              .map(i -> i < 2 ? 2 * i : i == 2 ? 1 : random.nextInt(3))
              .toArray();
      period = IntStream.concat(IntStream.range(0, size), random.ints(3, 0, size)).toArray();
      quantity = random.ints(period.length, 1, 6).asDoubleStream().toArray();
      residual = residual();
    }

    private Term residual() {
      Term whole = term(2);
      Term first = ordered(1);
      Term second = ordered(1);
      return switch (random.nextInt(6)) {
        case 0 -> sum(first.in("#[1:]"), second.in("#[:-1]"));
        case 1 -> sum(first.in("diff(#)"), second.in("#[1:]"));
        case 2 ->
            spelling == 0
                ? new Term("x[:-1] - later", "x[t[t.week > 1].week - 1] - t[t.week > 1].c")
                : first.in("rolling_sum(#, 2)");
        default -> whole;
      };
    }

    private Term term(int depth) {
      return switch (random.nextInt(depth == 0 ? 6 : 10)) {
        case 0 -> new Term("a", "a");
        case 1 -> new Term("values(sum(x, by=g))[g]", "sum(x, by=g)[g]");
        case 2 ->
            new Term(
                "values(sum(q * x[p], by=p))", "sum(orders.q * x[orders.week], by=orders.week)");
        case 3, 4, 5 -> ordered(depth);
        default -> sum(term(depth - 1), term(depth - 1));
      };
    }

    /** One that has the variable's order, so that its places mean something. */
    private Term ordered(int depth) {
      Term inner = depth == 0 ? new Term("x", "x") : ordered(depth - 1);
      int k = 1 + random.nextInt(2);
      List<String> patterns =
          List.of(
              "#",
              "a * #",
              "# * a",
              "a + #",
              "#[d - " + k + "]",
              "#[::-1]",
              "hstack(#[-%1$d:], #[:-%1$d])".formatted(k),
              "hstack(0, #[:-1])",
              "shift(#, " + k + ")",
              "roll(#, -" + k + ")",
              "cumsum(#)",
              "# - #[0]");
      return inner.in(patterns.get(random.nextInt(patterns.size())));
    }

    private static Term sum(Term a, Term b) {
      return new Term(
          "(%s) - (%s)".formatted(a.plain, b.plain),
          "(%s) - (%s)".formatted(a.labelled, b.labelled));
    }

    private String model(String start, String expression) {
      return "%s\nlet d = arange(%d)\nminimize sum_squares(%s) + sum_squares(x - c)"
          .formatted(start, size, expression);
    }

    ObjectNode plain() {
      ObjectNode request =
          FormulaRequests.request(
              model("variable x[%d]\nlet later = c[1:]".formatted(size), residual.plain), "{}");
      request.putPOJO(
          "data", Map.of("c", target, "a", weight, "g", group, "p", period, "q", quantity));
      return request;
    }

    ObjectNode dressed(Dress dress) {
      boolean others = dress != Dress.LABELLED;
      // Nothing shows that months are shuffled, unless the model lists them.
      boolean all = dress == Dress.ALL_SHUFFLED && spelling != 3;
      String axis = List.of("rows(c)", "t.week", "unique(t.week)").get(random.nextInt(3));
      String start =
          "let c = index(t, \"week\").c\nlet a = index(s, \"week\").a\nlet g = index(s, \"week\").g\nvariable x[%s]"
              .formatted(axis);
      ObjectNode request = FormulaRequests.request(model(start, residual.labelled), "{}");
      request.putPOJO(
          "data",
          Map.of(
              "t", table(size, all, Map.of("week", this::label, "c", i -> target[i])),
              "s",
                  table(
                      size,
                      others,
                      Map.of("week", this::label, "a", i -> weight[i], "g", i -> "g" + group[i])),
              "orders",
                  table(
                      period.length,
                      others,
                      Map.of("week", i -> label(period[i]), "q", i -> quantity[i]))));
      return request;
    }

    private Object label(int i) {
      return switch (spelling) {
        case 0 -> i + 1;
        case 1 -> "W" + (8 + i);
        case 2 -> "2024-03-0" + (1 + i);
        default -> MONTHS.get(i);
      };
    }

    /** Never simply reversed, which is an order that a model may mean. */
    private Map<String, Object> table(
        int rows, boolean shuffled, Map<String, IntFunction<Object>> columns) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, rows).boxed().toList());
      do {
        if (shuffled) {
          Collections.shuffle(order, random);
        }
      } while (IntStream.range(0, rows).allMatch(i -> order.get(i) == rows - 1 - i));
      Map<String, Object> cells = new HashMap<>();
      columns.forEach((name, cell) -> cells.put(name, order.stream().map(cell::apply).toList()));
      return Map.of("table", cells);
    }
  }
}
