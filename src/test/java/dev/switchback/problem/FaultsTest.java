package dev.switchback.problem;

import static dev.switchback.problem.Documents.open;
import static dev.switchback.problem.Documents.pointers;
import static dev.switchback.problem.Documents.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.NativeAlgebra;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class FaultsTest {
  @ParameterizedTest(name = "{1}: {2}")
  @CsvFileSource(resources = "faults.csv", delimiter = '|', quoteCharacter = '`')
  void oneMistakeGivesOneFault(
      ProblemException.Kind kind, String pointer, String words, String json) {
    ProblemException refusal = refusal(() -> open(json == null ? "" : json));

    assertThat(refusal.faults()).hasSize(1);
    assertThat(refusal.kind()).isEqualTo(kind);
    assertThat(refusal.faults().get(0).pointer()).isEqualTo(pointer == null ? "" : pointer);
    assertThat(refusal.faults().get(0).detail())
        .contains(words)
        .doesNotContain("Feature", "jackson", "+INF");
  }

  @Test
  void faultsOfEveryStageComeAtOnce() {
    String json =
        """
        {'name': 'a', 'name': 'b', 'epsilom': 1,
         'objective': [
           {'type': 'quadratic', 'P': [[1, 2], [2, 1]], 'weight': -1},
           {'type': 'absolut', 'A': [[1, 2], [3]]},
           {'type': 'hinge', 'A': [[1, 2], [3, 4]], 'y': [2, 4], 'reduce': 'cvar'},
           {'type': 'max', 'of': [[{'type': 'negativeLog'}], [{'type': 'linear', 'c': [1, 2, 3]}]]}],
         'constraints': [{'type': 'linear', 'A': [[1, NaN]], 'atLeast': 2, 'atMost': 1, 'nmae': 'c'},
                         {'type': 'linear', 'A': [[1, 1]], 'atLeast': 2, 'atMost': 1}],
         'start': [1], 'method': {'type': 'switching'}}""";

    assertThat(pointers(() -> open(json)))
        .containsExactlyInAnyOrder(
            "/name",
            "/epsilom",
            "/objective/0/P",
            "/objective/0/weight",
            "/objective/1/type",
            "/objective/1/A/1",
            "/objective/2/y",
            "/objective/2/alpha",
            "/objective/3/of/0/0",
            "/objective/3/of/1/0/c",
            "/constraints/0/A/0/1",
            "/constraints/0/nmae",
            "/constraints/1/atLeast",
            "/start",
            "/epsilon");
  }

  @Test
  void aLongListOfFaultsDoesNotHideTheOthers() {
    String json = "{'start': [" + "null,".repeat(5000) + "1], 'delta': -1}";

    assertThat(pointers(() -> open(json))).hasSize(11).contains("/delta");
  }

  @Test
  void theListOfFaultsIsCapped() {
    List<Fault> faults =
        refusal(() -> open("{'objective': [" + "1,".repeat(5000) + "1]}")).faults();

    assertThat(faults).hasSize(101);
    assertThat(faults.get(100).detail()).contains("more than 100");
  }

  @Test
  void denseMatricesAreClosedOnEveryPath() {
    String term = "{'type': 'absolute', 'A': [" + "[1, 2],".repeat(49_999) + "[3, 4]]}";
    long matrixBytes = 50_000 * 2 * Double.BYTES;
    long before = NativeAlgebra.offHeapBytes();
    refusal(() -> open("{'objective': [" + term + "], 'epsilom': 1}"));
    refusal(
        () -> open("{'objective': [" + term + ", {'type': 'quadratic', 'P': [[1, 2], [2, 1]]}]}"));
    refusal(() -> open("{'objective': [" + term + "], 'method': {'type': 'switching'}}"));
    OpenProblem opened = open("{'objective': [" + term + "]}");
    long held = NativeAlgebra.offHeapBytes();
    opened.close();
    assertThat(NativeAlgebra.offHeapBytes())
        .isLessThanOrEqualTo(held - matrixBytes)
        .isLessThan(before + matrixBytes / 2);
  }
}
