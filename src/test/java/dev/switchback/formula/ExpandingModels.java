package dev.switchback.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.node.ObjectNode;

/**
 * Valid models of a few lines that expand: by nesting, repeated let, broadcasting, outputs or
 * sweeps.
 */
public final class ExpandingModels {
  /** Many seconds of compiling in little memory, which no count of products foresees. */
  public static final String SLOW =
      IntStream.range(0, 5000)
          .mapToObj(k -> "x >= std(d, ddof=%d)\n".formatted(k))
          .collect(Collectors.joining("", "variable x\nlet d = arange(1000000)\n", ""));

  private static final List<String> SCALAR_STEPS =
      List.of(
          "maximum(a + x[I], 0.9 * a)",
          "maximum(a, x[I]) + maximum(a, -x[I])",
          "max(hstack(a, a + x[I], 0.5 * a))",
          "a + a",
          "pos(a + x[I]) + pos(a - x[I])",
          "norm2(hstack(pos(a), abs(x[I]), pos(a)))",
          "log_sum_exp(hstack(a, a + x[I]))",
          "cvar(hstack(a, a + x[I], 2 * a), 0.5)",
          "sum_largest(a + x, 2) / 2",
          "mean(pos(a + x))",
          "max(a + abs(x))");

  private static final List<String> ARRAY_STEPS =
      List.of(
          "hstack(a, a)",
          "hstack(a, a + 1, -a)",
          "reshape(a[:, None] + a, -1)",
          "cumsum(a) + a",
          "a + a[::-1]",
          "a - mean(a)",
          "reshape(diag(a), -1)",
          "ones(N, len(a)) @ a",
          "a[arange(N) * 0 - 1]",
          "sum(a[:, None] * arange(N), axis=1)");

  private static final List<String> DATA_STEPS =
      List.of(
          "D @ D / N",
          "D + D.T",
          "vstack(D, D)[::2]",
          "sin(D) + cos(D)",
          "cumsum(D) / N",
          "cov(D) + eye(N)",
          "D - median(D)",
          "sqrtm(D.T @ D + eye(N))",
          "hstack(D[:, ::2], D[:, 1::2])");

  private static final List<String> OUTPUTS =
      List.of(
          "eye(N)",
          "ones(N, N)",
          "x[0] * ones(N, N)",
          "arange(N)[:, None] + arange(N)",
          "sign(x[0]) * ones(N, N)",
          "sum(eye(N) + x[0])",
          "round(x[0] + arange(N * N))",
          "sum(ones(N, N) @ ones(N, N) @ ones(N, N)) * x");

  private static final List<String> LOSSES =
      List.of(
          "sum(abs(W))",
          "sum_squares(W)",
          "sum(max(W, axis=0))",
          "sum(norm2(W, axis=1))",
          "max(abs(W))",
          "sum(log_sum_exp(W, axis=1))",
          "sum(exp(W / N))",
          "sum(cummax(W))",
          "sum(cvar(W, 0.9, axis=0))",
          "var(W)");

  private final SplittableRandom random;
  private final List<String> lines = new ArrayList<>();
  private final ObjectNode request = FormulaRequests.JSON.createObjectNode();

  private ExpandingModels(long seed) {
    random = new SplittableRandom(seed);
  }

  /** A request whose solve stops after a fifth of a second. */
  public static String request(long seed) {
    ExpandingModels models = new ExpandingModels(seed);
    models.write();
    models.request.put("model", String.join("\n", models.lines));
    models.request.putObject("limits").put("seconds", 0.2);
    return models.request.toString();
  }

  /** The textbook recursion, in so many steps. */
  public static String recursion(int steps) {
    return IntStream.range(0, steps)
        .mapToObj(i -> "let a = maximum(a + x[%d], 0.9 * a)\n".formatted(i))
        .collect(
            Collectors.joining(
                "",
                "variable x[%d] >= -1, <= 1\nlet a = abs(x[0] - 2)\n".formatted(steps),
                "minimize a"));
  }

  private void write() {
    int size = between(2, 200_000);
    lines.add("parameter N = " + size);
    lines.add("parameter k = 1");
    lines.add("variable x[4] >= -1, <= 1");
    String objective =
        switch (random.nextInt(6)) {
          case 0 -> steps("abs(x[0])", "a", SCALAR_STEPS, between(2, 70), "a");
          case 1 -> nested();
          case 2 -> steps("x", "a", ARRAY_STEPS, between(1, 40), "sum(abs(a))");
          case 3 ->
              steps(
                  "sin(arange(N)[:, None] * arange(N))",
                  "D",
                  DATA_STEPS,
                  between(1, 20),
                  "abs(x[0] - mean(D))");
          case 4 -> broadcast();
          default -> outputs();
        };
    lines.add("minimize k * sum_squares(x - 0.5) + " + objective);
    if (random.nextInt(4) == 0) {
      ObjectNode sweep = request.putObject("sweep");
      IntStream.rangeClosed(1, between(2, 500)).forEach(sweep.putArray("k")::add);
      if (random.nextBoolean()) {
        sweep.putArray("N").add(2).add(size);
      }
    }
  }

  private String steps(String start, String name, List<String> steps, int count, String objective) {
    lines.add("let %s = %s".formatted(name, start));
    List<String> chosen = List.of(any(steps), any(steps));
    for (int i = 0; i < count; i++) {
      lines.add("let %s = %s".formatted(name, any(chosen).replace("I", Integer.toString(i % 4))));
    }
    return objective;
  }

  private String nested() {
    String text = "abs(x[0])";
    for (int depth = between(2, 12); depth > 0 && text.length() < 2000; depth--) {
      text =
          any(SCALAR_STEPS)
              .replace("I", Integer.toString(depth % 4))
              .replaceAll("\\ba\\b", "(" + text + ")");
    }
    return text;
  }

  private String broadcast() {
    lines.add("variable u[N]");
    lines.add("variable v[%d]".formatted(between(2, 200_000)));
    lines.add("let W = u[:, None] - v - 1");
    lines.add(any(List.of("", "W <= 5", "abs(W) <= 5", "W <= inf")));
    return "sum_squares(u) + sum_squares(v) + " + any(LOSSES);
  }

  private String outputs() {
    for (int i = between(1, 12); i > 0; i--) {
      lines.add("output o%d = %s".formatted(i, any(OUTPUTS)));
    }
    return "0";
  }

  /** Each order of magnitude is as likely. */
  private int between(int least, int most) {
    return (int) (least * Math.pow((double) most / least, random.nextDouble()));
  }

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
