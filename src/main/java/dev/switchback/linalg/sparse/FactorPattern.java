package dev.switchback.linalg.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The row indices of the permuted matrix and of its factor, all in the order of elimination. */
final class FactorPattern {
  /** Column k of the matrix has the values source[p] in the rows row[p], from start[k] on. */
  final int[] start;

  final int[] row;
  final int[] source;

  /** Simplicial column k of L has the rising rows lowerRow[lowerStart[k]..lowerStart[k + 1]). */
  final int[] lowerStart;

  final int[] lowerRow;

  /** The same entries by rows: their columns, and their positions in {@link #lowerRow}. */
  final int[] acrossStart;

  final int[] acrossColumn;
  final int[] acrossPosition;

  /** Each supernode's rising rows, its own columns first. */
  final int[][] supernodeRows;

  FactorPattern(SymbolicFactor symbolic, BooleanSupplier interrupted) {
    int n = symbolic.size();
    Supernodes supernodes = symbolic.supernodes();
    int simplicial = supernodes.simplicial();
    lowerStart = new int[simplicial + 1];
    for (int k = 0; k < simplicial; k++) {
      lowerStart[k + 1] = Math.addExact(lowerStart[k], supernodes.tree().count()[k] - 1);
    }
    lowerRow = new int[lowerStart[simplicial]];
    acrossStart = new int[n + 1];
    acrossColumn = new int[lowerRow.length];
    acrossPosition = new int[lowerRow.length];
    supernodeRows = new int[supernodes.runs().size()][];
    start = new int[n + 1];
    SymbolicFactor.Pattern given = symbolic.pattern();
    if (given == null && simplicial == 0) {
      // A full matrix in supernodes alone is copied by columns, with no indices.
      row = new int[0];
      source = row;
      Arrays.setAll(supernodeRows, s -> supernodes.tree().order());
      return;
    }
    row = new int[given == null ? n * (n + 1) / 2 : given.start()[n]];
    source = new int[row.length];
    if (given == null) {
      listFullTriangle(n);
    } else {
      permute(given, Adjacency.inverse(supernodes.tree().order()), interrupted);
    }
    if (simplicial == 0 && supernodeRows.length == 1) {
      supernodeRows[0] = new int[n];
      Arrays.setAll(supernodeRows[0], k -> k);
    } else {
      fill(supernodes, interrupted);
    }
  }

  private void listFullTriangle(int n) {
    int p = 0;
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        row[p] = i;
        source[p++] = j * n + i;
      }
      start[j + 1] = p;
    }
  }

  private void permute(SymbolicFactor.Pattern given, int[] position, BooleanSupplier interrupted) {
    int n = position.length;
    int[] from = given.start();
    int[] index = given.index();
    for (int j = 0; j < n; j++) {
      Adjacency.poll(j, interrupted);
      for (int p = from[j]; p < from[j + 1]; p++) {
        start[Math.min(position[j], position[index[p]]) + 1]++;
      }
    }
    Adjacency.accumulate(start);
    int[] next = Arrays.copyOf(start, n);
    for (int j = 0; j < n; j++) {
      Adjacency.poll(j, interrupted);
      for (int p = from[j]; p < from[j + 1]; p++) {
        int at = next[Math.min(position[j], position[index[p]])]++;
        row[at] = Math.max(position[j], position[index[p]]);
        source[at] = p;
      }
    }
  }

  /**
   * Row i of L is the union of the tree's paths up to i from the columns in row i of the matrix.
   */
  private void fill(Supernodes supernodes, BooleanSupplier interrupted) {
    int n = start.length - 1;
    int simplicial = supernodes.simplicial();
    int[] parent = supernodes.tree().parent();
    List<Supernodes.Run> runs = supernodes.runs();
    // A supernode is visited as its last column, and number[k] is its place in the list.
    int[] last = new int[n];
    int[] number = new int[n];
    int[] next = Arrays.copyOf(lowerStart, n);
    Arrays.setAll(last, k -> k);
    for (int s = 0; s < runs.size(); s++) {
      Supernodes.Run run = runs.get(s);
      supernodeRows[s] = new int[run.height()];
      Arrays.setAll(supernodeRows[s], k -> run.first() + k);
      Arrays.fill(last, run.first(), run.end(), run.end() - 1);
      number[run.end() - 1] = s;
      next[run.end() - 1] = run.width();
    }
    Adjacency byRows = transposed(interrupted);
    int[] visited = Adjacency.filled(n, -1);
    int across = 0;
    for (int i = 0; i < n; i++) {
      Adjacency.poll(i, interrupted);
      visited[last[i]] = i;
      for (int p = byRows.start()[i]; p < byRows.start()[i + 1]; p++) {
        for (int k = last[byRows.node()[p]]; visited[k] != i; k = last[parent[k]]) {
          visited[k] = i;
          if (k < simplicial) {
            acrossColumn[across] = k;
            acrossPosition[across++] = next[k];
            lowerRow[next[k]++] = i;
          } else {
            supernodeRows[number[k]][next[k]++] = i;
          }
        }
      }
      acrossStart[i + 1] = across;
    }
    Arrays.setAll(supernodeRows, s -> Arrays.copyOf(supernodeRows[s], next[runs.get(s).end() - 1]));
  }

  private Adjacency transposed(BooleanSupplier interrupted) {
    int n = start.length - 1;
    int[] rowStart = new int[n + 1];
    for (int i : row) {
      rowStart[i + 1]++;
    }
    Adjacency.accumulate(rowStart);
    int[] next = Arrays.copyOf(rowStart, n);
    int[] column = new int[row.length];
    for (int k = 0; k < n; k++) {
      Adjacency.poll(k, interrupted);
      for (int p = start[k]; p < start[k + 1]; p++) {
        column[next[row[p]]++] = k;
      }
    }
    return new Adjacency(rowStart, column);
  }
}
