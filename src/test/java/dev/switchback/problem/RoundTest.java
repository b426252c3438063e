package dev.switchback.problem;

import static dev.switchback.problem.Documents.pointers;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RoundTest {
  private static Round read(String json) {
    try (OpenProblem study =
        Documents.open("{'variables': ['a', 'b'], 'domain': {'type': 'simplex'}}")) {
      return Documents.READER.readRound(
          Documents.bytes(json), study.problem(), Datasets.NONE, memory -> {});
    }
  }

  @Test
  void termsAreReadAgainstTheStudysVariablesAndDomain() {
    String json =
        "{'round': 3, 'objective': [{'type': 'negativeLog', 'A': [[1, 3]], 'over': ['b', 'a']}]}";

    try (Round round = read(json)) {
      assertThat(round.number()).isEqualTo(3);
      assertThat(round.objective().value(new double[] {1, 0})).isEqualTo(-Math.log(3));
      assertThat(round.cut()).isNull();
    }
  }

  @Test
  void cutsAreRead() {
    try (Round round =
        read(
            "{'round': 1, 'value': 2, 'subgradient': [3, 4], 'constraints': [{'value': -1, 'subgradient': [0, 1]}]}")) {
      assertThat(round.cut())
          .usingRecursiveComparison()
          .isEqualTo(new Round.Cut(2, new double[] {3, 4}));
      assertThat(round.constraints()).extracting(Round.Cut::value).containsExactly(-1.0);
    }
  }

  @Test
  void everyFaultIsReported() {
    assertThat(
            pointers(
                () -> read("{'value': NaN, 'subgradient': [1], 'constraints': [{'value': 1}]}")))
        .containsExactlyInAnyOrder(
            "/round", "/value", "/subgradient", "/constraints/0/subgradient");
    assertThat(pointers(() -> read("{'round': 1, 'value': 1, 'objective': [{'type': 'huber'}]}")))
        .containsExactlyInAnyOrder("/value", "/objective/0/threshold");
  }
}
