package dev.switchback.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PatternMemoTest {
  @Test
  void aValueIsReusedForEqualInputsAlone() {
    PatternMemo memo = new PatternMemo();
    assertThat(memo.get(String.class, () -> "first", new int[] {1, 2}, new int[] {3}))
        .isEqualTo("first");
    assertThat(memo.get(String.class, () -> "second", new int[] {1}, new int[] {2, 3}))
        .isEqualTo("second");
    assertThat(memo.get(Integer.class, () -> 3, new int[] {1, 2}, new int[] {3})).isEqualTo(3);
    assertThat(memo.get(String.class, () -> "again", new int[] {1, 2}, new int[] {3}))
        .isEqualTo("first");
  }

  @Test
  void itForgetsTheLongestUnused() {
    PatternMemo memo = new PatternMemo();
    for (int k = 1; k < 100; k++) {
      int value = k;
      assertThat(memo.get(Integer.class, () -> value, new int[] {0})).isEqualTo(1);
      memo.get(Integer.class, () -> value, new int[] {k});
    }
    assertThat(memo.get(Integer.class, () -> -1, new int[] {1})).isEqualTo(-1);
  }
}
