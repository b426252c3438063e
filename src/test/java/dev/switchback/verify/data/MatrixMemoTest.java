package dev.switchback.verify.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import org.junit.jupiter.api.Test;

class MatrixMemoTest {
  @Test
  void aCheckIsRepeatedOnlyForOtherColumnsOrAnotherMatrix() {
    MatrixMemo memo = new MatrixMemo();
    Matrix first = SparseMatrix.identity(3);

    assertThat(memo.nearlyDependent(first, new int[] {0, 1}, () -> false)).isFalse();
    assertThat(memo.nearlyDependent(first, new int[] {0, 1}, () -> true)).isFalse();
    assertThat(memo.nearlyDependent(first, new int[] {0, 2}, () -> true)).isTrue();
    assertThat(memo.nearlyDependent(SparseMatrix.identity(3), new int[] {0, 1}, () -> true))
        .isTrue();
  }
}
