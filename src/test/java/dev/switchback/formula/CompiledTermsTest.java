package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.RowTerm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.problem.OpenProblem;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

/** Formulas become the terms of JSON problems, with no auxiliary variable and no copy of data. */
class CompiledTermsTest {
  private static final int ROWS = 60;
  private static final int COLUMNS = 3;

  private final Random random = new Random(1);

  private final ObjectNode data = data();

  private ObjectNode data() {
    ObjectNode all = FormulaRequests.JSON.createObjectNode().put("n", ROWS);
    all.putPOJO("X", Stream.generate(() -> random.doubles(COLUMNS).toArray()).limit(ROWS).toList());
    all.putPOJO("y", random.doubles(ROWS).toArray());
    all.putPOJO("s", random.doubles(ROWS).map(u -> u < 0.5 ? -1 : 1).toArray());
    return all;
  }

  private OpenProblem open(String model) {
    return FormulaRequests.open(FormulaRequests.request(model, data.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(abs(y - X @ b - c)) / n",
        "1 / n * norm1(c + X @ b - y)",
        "mean(abs(y - (b @ X.T + c)))",
        "norm(y - X @ b - c, 1)",
        "mean((y - X @ b - c)^2) / 2",
        "sum_squares(X @ b + c - y)",
        "norm2(X @ b + c - y)^2",
        "(y - X @ b - c) @ (y - X @ b - c)",
        "y @ square(y - X @ b - c)",
        "sum_squares(y * (y - X @ b - c))",
        "sum(huber(y - X @ b - c, 2))",
        "mean(quantile_loss(y - X @ b - c, 0.9))",
        "mean(hinge(s * (X @ b + c)))",
        "sum(pos(1 - s * (X @ b + c)))",
        "sum(maximum(0, 1 - s * (X @ b + c)))",
        "sum(logistic(-s * (X @ b + c)))",
        "sum(logistic(X @ b + c) - y * (X @ b + c))",
        "sum(exp(X @ b + c)) - y @ (X @ b + c)",
        "sum_squares(neg(y - X @ b - c))",
        "sum(abs(y - X @ b - c)^1.5)",
        "max(abs(y - X @ b - c))",
        "cvar(y - X @ b - c, 0.9)",
        "log_sum_exp(X @ b + c)",
        "-sum(log(X @ b + c))"
      })
  void aLossOfAFitIsOneRowTermOnTheSharedData(String loss) {
    String model = "variable b[3]\nvariable c\nminimize %s\nX @ b + c <= 9".formatted(loss);
    try (OpenProblem opened = open(model)) {
      Program program = opened.problem().program();
      List<Shape> shapes =
          Piece.of(program.objective(), COLUMNS + 1).stream()
              .map(Piece::shape)
              .filter(shape -> !(shape instanceof Shape.Linear))
              .toList();
      assertThat(program.domain().dimension()).isEqualTo(COLUMNS + 1);
      assertThat(program.constraints()).hasSize(1);
      assertThat(shapes).hasSize(1);
      Matrix rows = ((Shape.Losses) shapes.get(0)).rows().matrix();
      assertThat(rows).isSameAs(((LinearConstraint) program.constraints().get(0)).matrix());
      assertThat(rows.rows()).isEqualTo(ROWS);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "norm1(b)",
        "2 * sum(abs(-b))",
        "sum_squares(b - 1)",
        "[1, 2, 3] @ abs(b)",
        "norm1(b[1:])"
      })
  void aPenaltyActsOnTheVariablesThemselves(String penalty) {
    try (OpenProblem opened = open("variable b[3]\nminimize " + penalty)) {
      assertThat(Piece.of(opened.problem().program().objective(), COLUMNS))
          .singleElement()
          .matches(piece -> ((RowTerm) piece.term()).identity());
    }
  }

  @Test
  void boundsAndABudgetBecomeTheDomain() {
    try (OpenProblem opened =
        open("variable w[3]\nminimize cvar(-X @ w, 0.9)\nw >= 0\nbudget: sum(w) == 1")) {
      assertThat(opened.problem().program().domain()).isInstanceOf(Simplex.class);
      assertThat(opened.problem().program().constraints()).isEmpty();
    }
  }

  @Test
  void aLargeTransportModelHasTwoCoefficientsForEachVariable() {
    String model =
        """
        variable F[500, 500] >= 0
        minimize sum(abs(arange(500)[:, None] - arange(500)) * F)
        sum(F, axis=1) <= 2
        sum(F, axis=0) >= 1""";
    try (OpenProblem opened = open(model)) {
      assertThat(opened.problem().program().constraints())
          .map(each -> ((LinearConstraint) each).matrix().entries())
          .containsExactly(250_000L, 250_000L);
    }
  }

  @Test
  void aProductOfProductsIsNotWrittenOut() {
    String model =
        "variable v[2000]\nminimize sum_squares(ones(2000, 2) @ (ones(2, 2000) @ v) - 1)";
    try (OpenProblem opened = open(model)) {
      Program program = opened.problem().program();
      RowTerm squares = (RowTerm) Piece.of(program.objective(), program.dimension()).get(0).term();
      assertThat(squares.rows().matrix().entries()).isEqualTo(4000);
    }
  }
}
