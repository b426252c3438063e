package dev.switchback.problem;

import static dev.switchback.problem.Documents.open;
import static dev.switchback.problem.Documents.pointers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the names of a dataset's columns become, and must agree with, those of the variables. */
class ColumnNamesTest {
  private int leases;

  /** One row of ones, under whichever column names are asked for. */
  private final Datasets datasets =
      new Datasets() {
        @Override
        public MatrixSource matrix(MatrixQuery query) {
          return new Ones(query.columns().stream().map(key -> ((Key.Name) key).name()).toList());
        }

        @Override
        public ColumnSource column(ColumnQuery query) {
          return NONE.column(query);
        }
      };

  private final class Ones implements Datasets.MatrixSource, Datasets.Lease {
    private final List<String> names;

    Ones(List<String> names) {
      this.names = names;
    }

    @Override
    public int rows() {
      return 1;
    }

    @Override
    public int columns() {
      return names.size();
    }

    @Override
    public List<String> names() {
      return names;
    }

    @Override
    public Memory memory() {
      return Memory.NONE;
    }

    @Override
    public Datasets.Lease open() {
      leases++;
      return this;
    }

    @Override
    public Matrix matrix() {
      int n = columns();
      return SparseMatrix.ofRows(
          n, new int[] {0, n}, IntStream.range(0, n).toArray(), Vectors.filled(n, 1));
    }

    @Override
    public void close() {
      leases--;
    }
  }

  /** Expands {@code <'a', 'b'>} to the start of a term on those columns. */
  private static String problem(String fields) {
    return "{"
        + fields.replaceAll("<(.*?)>", "'type': 'norm', 'A': {'dataset': 'd', 'columns': [$1]}")
        + "}";
  }

  @AfterEach
  void everyLeaseIsClosed() {
    assertThat(leases).isZero();
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a b         | 'objective': [{'type': 'norm', 'except': ['b']}, {<'a', 'b'>}]
          a b         | 'variables': 2, 'objective': [{<'a', 'b'>}, {<'b', 'a'>, 'over': ['b', 'a']}]
          a b         | 'objective': [{<'c'>, 'over': [0]}, {<'a', 'b'>}]
          u v         | 'variables': ['u', 'v'], 'objective': [{<'a', 'b'>}]
          a x1 b      | 'objective': [{<'a', 'b'>, 'except': [1]}]
          a b a_2 b_3 | 'objective': [{<'a', 'b'>, 'over': [0, 1]}, {<'a', 'b'>, 'over': [2, 3]}]
          a b         | 'constraints': [{'type': 'convex', 'terms': [{<'a', 'b'>}]}]
          """)
  void columnNamesCarryOver(String expected, String fields) {
    try (OpenProblem opened = open(problem(fields), datasets)) {
      assertThat(opened.problem().variables()).containsExactly(expected.split(" "));
    }
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          /objective/1/A | 'objective': [{<'a', 'b'>}, {<'b', 'a'>}]
          /objective/1/A | 'objective': [{<'a', 'b'>}, {<'b', 'c'>}]
          /objective/1/A | 'variables': ['u', 'v'], 'objective': [{<'a', 'b'>}, {<'b', 'a'>}]
          /objective/0/A | 'variables': ['b', 'a'], 'objective': [{<'a', 'b'>}]
          /objective/1/A | 'objective': [{<'a', 'b', 'c'>}, {<'c', 'a'>, 'except': ['b']}]
          /objective/3/A | 'objective': [{<'a', 'b'>, 'over': [0, 1]}, {<'a', 'b'>, 'over': [2, 3]}, {<'a', 'b'>, 'over': [0, 1]}, {<'b', 'a'>, 'over': [2, 3]}]
          /constraints/0/terms/0/A | 'objective': [{<'a', 'b'>}], 'constraints': [{'type': 'convex', 'terms': [{<'b', 'a'>}]}]
          """)
  void columnsInAnotherOrderAreRefused(String pointer, String fields) {
    assertThat(pointers(() -> open(problem(fields), datasets))).containsExactly(pointer);
  }
}
