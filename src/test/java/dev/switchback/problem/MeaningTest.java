package dev.switchback.problem;

import static dev.switchback.problem.Documents.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.geometry.L1Ball;
import dev.switchback.method.Constraint;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Problem;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What documents mean, against values worked out by hand. */
class MeaningTest {
  private static final double[] X = {1, -2, 3};

  /** With this A and b, r = (−2, 4, 0.5) at X. */
  private static final String DATA = "'A': [[1, 1, 0], [0, 0, 2], [1, 0, 0]], 'b': [1, 2, 0.5]";

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2.5        | 'type': 'affine', DATA
          6.5        | 'type': 'ABSOLUTE', DATA
          20.25      | 'type': 'squared', DATA
          14         | 'type': 'squared'
          5.125      | 'type': 'huber', 'threshold': 1, DATA
          2.25       | 'type': 'quantile', 'tau': 0.9, DATA
          16.25      | 'type': 'oneSidedSquared', DATA
          4          | 'type': 'oneSidedSquared', 'side': 'negative', DATA
          5.225      | 'type': 'expectile', 'tau': 0.9, DATA
          56.3822066 | 'type': 'exponential', DATA
          3.29583687 | 'type': 'entropy', 'except': ['b']
          72.125     | 'type': 'power', 'exponent': 3, DATA
          6.5        | 'type': 'power', 'exponent': 1, DATA
          -2         | 'type': 'power', 'exponent': 0.5, 'over': [2], 'b': -1
          0.0625     | 'type': 'power', 'exponent': -2, 'over': [2], 'b': -1
          7          | 'type': 'hinge', 'y': [1, 1, 0]
          6          | 'type': 'hinge', 'y': 0
          4          | 'type': 'hinge', 'y': [4, 2, 2], 'positive': 4
          6          | 'type': 'hinge', 'y': [2, 2, 2], 'positive': '4'
          5          | 'type': 'hinge', 'y': ['b', 'm', 'm'], 'positive': 'm'
          0.31326169 | 'type': 'logistic', 'A': [[1, 0, 0]], 'y': [1]
          -2.4849066 | 'type': 'negativeLog', 'over': [2], 'b': -9
          5          | 'type': 'distance', 'points': [[1, 1, 7], [1, -2, 3]]
          11         | 'type': 'linear', 'c': [1, 1, 3], 'constant': 3
          4          | 'type': 'linear', 'c': 2
          12.5       | 'type': 'quadratic', 'P': [[2, 1, 0], [1, 2, 0], [0, 0, 1]], 'q': 2, 'constant': 1
          4.5        | 'type': 'norm', DATA
          6.5        | 'type': 'norm', 'p': 1, DATA
          4          | 'type': 'norm', 'p': 'Inf', DATA
          8          | 'type': 'max', 'of': [[{'type': 'norm', 'p': 1}, {'type': 'affine'}], [], [{'type': 'norm'}]]
          1.75       | 'type': 'absolute', 'reduce': 'mean', 'rowWeights': [1, 1, 2], DATA
          6          | 'type': 'absolute', 'reduce': 'max', 'rowWeights': [3, 1, 2], DATA
          3.1328452  | 'type': 'affine', 'reduce': 'LogSumExp'
          3.3333333  | 'type': 'absolute', 'reduce': 'cvar', 'alpha': 0.5, DATA
          13         | 'type': 'absolute', 'weight': 2, 'over': null, DATA
          31         | 'type': 'linear', 'c': [10, 1], 'over': ['c', 0]
          13         | 'type': 'linear', 'c': [10, 1], 'except': ['b']
          3          | 'type': 'max', 'over': ['c', 'b'], 'of': [[{'type': 'affine', 'over': [0]}]]
          3          | 'type': 'max', 'except': ['a'], 'of': [[{'type': 'affine', 'except': ['b']}]]
          7          | 'type': 'affine', 'A': {'shape': [2, 3], 'row': [1, 0, 1], 'column': [2, 0, 2], 'value': [3, 1, -1]}
          """)
  void aTermHasItsValue(double expected, String term) {
    String json =
        "{'variables': ['a', 'b', 'c'], 'domain': {'type': 'box', 'lower': [null, null, -5]}, 'objective': [{%s}]}"
            .formatted(term.replace("DATA", DATA));

    try (OpenProblem opened = open(json)) {
      assertThat(opened.problem().program().objective().value(X)).isCloseTo(expected, within(1e-7));
    }
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          4 | 'variables': 4
          2 | 'start': [1, 2]
          3 | 'domain': {'type': 'box', 'lower': 0, 'upper': [null, null, null]}
          2 | 'objective': [{'type': 'norm'}, {'type': 'absolute', 'b': [1, 2]}]
          1 | 'objective': [{'type': 'absolute', 'b': [1, 2], 'A': [[1], [2]]}]
          3 | 'objective': [{'type': 'linear', 'c': [1, 2], 'except': [0]}]
          5 | 'objective': [{'type': 'norm', 'over': [4]}, {'type': 'norm', 'over': [0, 1]}]
          3 | 'objective': [{'type': 'norm', 'over': [0]}], 'constraints': [{'type': 'linear', 'A': [[1, 1, 1]], 'equals': 1}]
          3 | 'objective': [{'type': 'max', 'except': [1], 'of': [[{'type': 'linear', 'c': [1, 2]}]]}]
          2 | 'constraints': [{'type': 'convex', 'terms': [{'type': 'distance', 'points': [[1, 2]]}]}]
          """)
  void theDataShowsHowManyVariablesThereAre(int expected, String fields) {
    try (OpenProblem opened = open("{" + fields + "}")) {
      assertThat(opened.validation().variableCount()).isEqualTo(expected);
    }
  }

  @Test
  void rowsAreCutIntoConsecutiveCones() {
    String json =
        """
        {'variables': 3, 'constraints': [
          {'type': 'cone', 'cone': 'secondOrder', 'over': [2, 1], 'size': 2,
           'A': [[1, 0], [0, 1], [0, 1], [2, 0]], 'b': [0, 0, -3, 1]}]}""";
    try (OpenProblem opened = open(json)) {
      double[] violations = new double[2];
      opened.problem().program().constraints().get(0).values(X, violations);

      // r = (3, −2) and (1, 5).
      assertThat(violations).containsExactly(-1, 4);
    }
  }

  @Test
  void constraintsKeepTheirBoundsAndNames() {
    String json =
        """
        {'variables': 3, 'constraints': [
          {'type': 'linear', 'name': 'band', 'over': [2, 0], 'atLeast': [null, 1], 'atMost': 5},
          {'type': 'Linear', 'A': [[1, 1, 1]], 'equals': 2},
          {'type': 'convex', 'terms': [{'type': 'norm'}]}]}""";

    try (OpenProblem opened = open(json)) {
      List<Constraint> constraints = opened.problem().program().constraints();
      double[] values = new double[2];
      constraints.get(0).values(X, values);

      assertThat(values).containsExactly(3, 1);
      assertThat(constraints)
          .extracting(Constraint::name)
          .containsExactly("band", "/constraints/1", "/constraints/2");
      assertThat(constraints)
          .extracting(c -> c.lower(0))
          .containsExactly(Double.NEGATIVE_INFINITY, 2.0, Double.NEGATIVE_INFINITY);
      assertThat(constraints).extracting(c -> c.upper(0)).containsExactly(5.0, 2.0, 0.0);
      assertThat(constraints.get(0).lower(1)).isEqualTo(1);
    }
  }

  @Test
  void aNullAmongEqualitiesLeavesItsRowFree() {
    try (OpenProblem opened = open("{'constraints': [{'type': 'linear', 'equals': [null, 2]}]}")) {
      Constraint rows = opened.problem().program().constraints().get(0);
      assertThat(new double[] {rows.lower(0), rows.upper(0), rows.lower(1), rows.upper(1)})
          .containsExactly(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 2, 2);
    }
  }

  @Test
  void everySettingReachesTheSolver() {
    String json =
        """
        {'variables': 2, 'objective': [{'type': 'norm'}], 'domain': {'type': 'L1BALL', 'radius': 3},
         'constraints': [{'type': 'linear', 'A': [[1, 1]], 'atMost': 1}],
         'reference': {'type': 'euclidean', 'scales': [1, 4]}, 'start': 0.5,
         'epsilon': 0.5, 'delta': 0.25, 'relativeGap': 0.125, 'feasibilityTolerance': 2,
         'limits': {'seconds': 7, 'iterations': 1e3},
         'method': {'type': 'Stochastic', 'objectiveLipschitz': 2, 'constraintLipschitz': 3, 'thetaSquared': 4,
                    'constraintRule': 'FIRST', 'stop': 'theorem', 'objectiveStep': 0.01, 'constraintStep': 0.02,
                    'exponent': 2.5, 'batchSize': 8, 'seed': 9007199254740993}}""";
    MethodSettings method =
        new MethodSettings(
            MethodType.STOCHASTIC,
            2.0,
            new double[] {3},
            4.0,
            MethodSettings.ConstraintRule.FIRST,
            MethodSettings.Stop.THEOREM,
            0.01,
            0.02,
            2.5,
            8,
            9007199254740993L,
            null);

    try (OpenProblem opened =
        Documents.READER.read(Documents.bytes(json), Datasets.NONE).openStudy()) {
      Problem problem = opened.problem();

      assertThat(problem.method()).usingRecursiveComparison().isEqualTo(method);
      assertThat(problem.accuracy()).isEqualTo(new Accuracy(0.5, 0.25, 0.125, 2.0));
      assertThat(problem.limits()).isEqualTo(new Limits(7, 1000));
      assertThat(problem.start()).containsExactly(0.5, 0.5);
      assertThat(problem.reference().scales()).containsExactly(1, 4);
      assertThat(problem.program().domain()).isEqualTo(new L1Ball(2, 3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void everyUnicodeEncodingIsReadWithOrWithoutAMark(String encoding) {
    String json = "\r\n\t{\"variables\": [\"Größe 𝑥\"]}\r\n";
    for (String mark : List.of("", Character.toString(0xFEFF))) {
      byte[] saved = (mark + json).getBytes(Charset.forName(encoding));

      try (OpenProblem opened = Documents.READER.read(saved, Datasets.NONE).open()) {
        assertThat(opened.problem().variables()).containsExactly("Größe 𝑥");
      }
      assertThat(ProblemReader.utf8(saved)).asString(StandardCharsets.UTF_8).isEqualTo(json);
    }
  }

  @Test
  void aLegacyCodePageIsNotGuessedAt() {
    byte[] saved = "{\"variables\": [\"Größe\"]}".getBytes(StandardCharsets.ISO_8859_1);

    assertThat(Documents.refusal(() -> Documents.READER.read(saved, Datasets.NONE)))
        .hasMessageContaining("save the file as UTF-8");
  }
}
