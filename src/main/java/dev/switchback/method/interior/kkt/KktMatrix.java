package dev.switchback.method.interior.kkt;

import static dev.switchback.method.interior.kkt.EliminationOrder.Role.DENSE_PIVOT;
import static dev.switchback.method.interior.kkt.EliminationOrder.Role.KEPT;
import static dev.switchback.method.interior.kkt.EliminationOrder.Role.STRONG;
import static dev.switchback.method.interior.kkt.EliminationOrder.Role.WEAK;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.interior.cones.ConeBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of [P Aᵀ; A −H]. Its unknowns are the columns, then the rows, then those that the cones
 * append. A tall dense block keeps its rows as pivots. The wide ones are stacked and transposed,
 * with their columns as pivots, so that the smaller side is always the one that is factored.
 */
final class KktMatrix implements AutoCloseable {
  /** A listed entry of a dense block, with its slot, its place in the pattern and its copies. */
  static final int DENSE_ENTRY_BYTES = 56;

  /** A row of at most so many entries is a bound or a penalty on its variables. */
  private static final int SHORT_ROW = 4;

  private static final int TILE = 32;

  /** The entries off the diagonal. Dense parts append theirs in {@link #order}. */
  final Triplets entries = new Triplets();

  final byte[] signs;

  /** By unknown. Each block's rows are its pivots. */
  final List<DenseBlock> pivotBlocks = new ArrayList<>();

  private final ConicProgram program;
  private final Allowance allowance;
  private final EliminationOrder.Role[] roles;
  private final int[] hiddenDegree;
  private @Nullable DenseMatrix transposed;

  KktMatrix(ConicProgram program, ConeBlock cones, Allowance allowance) {
    this.program = program;
    this.allowance = allowance;
    int n = program.columns();
    int m = program.rows();
    entries.expect(program.couplings().size() + program.entries().size());
    copy(program.couplings(), 0);
    copy(program.entries(), n);
    byte[] extra = cones.declare(entries, n, n + m);
    allowance.takeUnknowns(extra.length);
    signs = new byte[n + m + extra.length];
    Arrays.fill(signs, 0, n, (byte) 1);
    Arrays.fill(signs, n, n + m, (byte) -1);
    System.arraycopy(extra, 0, signs, n + m, extra.length);
    roles = new EliminationOrder.Role[signs.length];
    hiddenDegree = new int[signs.length];
    Arrays.setAll(roles, v -> v < n && program.diagonal()[v] > 0 ? STRONG : WEAK);
    for (Segment segment : program.segments()) {
      Arrays.fill(roles, n + segment.from(), n + segment.to(), segment.equality() ? WEAK : STRONG);
    }
  }

  private void copy(Triplets from, int firstRow) {
    for (int k = 0; k < from.size(); k++) {
      entries.add(firstRow + from.rows()[k], from.columns()[k], from.values()[k]);
    }
  }

  /** Settles the dense blocks, and returns all the pivots that precede the sparse factorisation. */
  int[] order() {
    int n = program.columns();
    int[] lengths = new int[program.rows()];
    for (int k = 0; k < program.entries().size(); k++) {
      lengths[program.entries().rows()[k]]++;
    }
    program.denseQuadratics().forEach(block -> hide(block.columns, KEPT, block.columns.length));
    List<DenseBlock> wide = new ArrayList<>();
    for (DenseBlock block : program.denseRows()) {
      int[] rows = Arrays.stream(block.rows).map(i -> n + i).toArray();
      boolean strong =
          Arrays.stream(block.rows).allMatch(i -> roles[n + i] == STRONG || lengths[i] > 0);
      DenseBlock placed =
          new DenseBlock(block.matrix, rows, block.columns, block.rowFactors, block.columnFactors);
      if (strong && rows.length >= block.columns.length) {
        addPivotBlock(placed);
      } else {
        wide.add(placed);
        hide(rows, KEPT, block.columns.length);
      }
    }
    int[] pivotOf = stack(wide, lengths);
    int[] sparse = EliminationOrder.of(entries, roles, hiddenDegree, allowance);
    wide.forEach(block -> list(block, (row, column) -> pivotOf[column] < 0));
    program.denseQuadratics().forEach(block -> list(block, (row, column) -> column <= row));
    return IntStream.concat(
            Arrays.stream(sparse),
            pivotBlocks.stream().flatMapToInt(block -> Arrays.stream(block.rows)))
        .toArray();
  }

  private void addPivotBlock(DenseBlock block) {
    pivotBlocks.add(block);
    hide(block.rows, DENSE_PIVOT, block.columns.length);
    hide(block.columns, KEPT, block.rows.length);
  }

  private void hide(int[] unknowns, EliminationOrder.Role role, int degree) {
    for (int v : unknowns) {
      roles[v] = role;
      hiddenDegree[v] += degree;
    }
  }

  /** Makes one pivot block of the wide ones. Returns each column's row in it, or −1. */
  private int[] stack(List<DenseBlock> wide, int[] lengths) {
    int[] pivotOf = new int[program.columns()];
    Arrays.fill(pivotOf, -1);
    if (wide.isEmpty()) {
      return pivotOf;
    }
    boolean[] separable = separableColumns(lengths);
    int[] pivots =
        wide.stream()
            .flatMapToInt(block -> Arrays.stream(block.columns))
            .filter(j -> separable[j])
            .distinct()
            .toArray();
    int[] others = wide.stream().flatMapToInt(block -> Arrays.stream(block.rows)).toArray();
    long stored = wide.stream().mapToLong(block -> block.matrix.entries()).sum();
    wide.forEach(block -> hide(block.columns, KEPT, 0));
    // Blocks on different columns would make a stack of mostly zeros.
    if (2 * pivots.length > others.length && (long) pivots.length * others.length <= 4 * stored) {
      IntStream.range(0, pivots.length).forEach(k -> pivotOf[pivots[k]] = k);
      allowance.takeDense((long) pivots.length * others.length);
      transposed = DenseMatrix.zeros(pivots.length, others.length);
      int first = 0;
      for (DenseBlock block : wide) {
        transpose(block, pivotOf, transposed, first);
        first += block.rows.length;
      }
      addPivotBlock(
          new DenseBlock(
              transposed,
              pivots,
              others,
              Vectors.filled(pivots.length, 1),
              Vectors.filled(others.length, 1)));
    }
    return pivotOf;
  }

  /** The columns with a curvature, bound or penalty of their own, and coupled to no other. */
  private boolean[] separableColumns(int[] lengths) {
    int n = program.columns();
    boolean[] separable = new boolean[n];
    Triplets sparse = program.entries();
    for (int k = 0; k < sparse.size(); k++) {
      int row = sparse.rows()[k];
      separable[sparse.columns()[k]] |= lengths[row] <= SHORT_ROW && hiddenDegree[n + row] == 0;
    }
    for (int j = 0; j < n; j++) {
      separable[j] = roles[j] == STRONG || (roles[j] == WEAK && separable[j]);
    }
    for (int k = 0; k < entries.size(); k++) {
      if (entries.rows()[k] < n) {
        separable[entries.rows()[k]] = false;
        separable[entries.columns()[k]] = false;
      }
    }
    // A neighbour that is a dense pivot itself would be eliminated out of turn.
    for (int k = 0; k < sparse.size(); k++) {
      separable[sparse.columns()[k]] &= roles[n + sparse.rows()[k]] != DENSE_PIVOT;
    }
    return separable;
  }

  private void transpose(DenseBlock block, int[] pivotOf, DenseMatrix target, int first) {
    double[][] rows = new double[TILE][block.columns.length];
    double[] line = new double[TILE];
    for (int top = 0; top < block.rows.length; top += TILE) {
      allowance.checkInterrupt();
      int height = Math.min(TILE, block.rows.length - top);
      for (int i = 0; i < height; i++) {
        block.matrix.copyRow(top + i, rows[i]);
      }
      for (int j = 0; j < block.columns.length; j++) {
        for (int i = 0; i < height; i++) {
          line[i] = block.rowFactors[top + i] * rows[i][j] * block.columnFactors[j];
        }
        if (pivotOf[block.columns[j]] >= 0) {
          target.write(pivotOf[block.columns[j]], first + top, line, 0, height);
        }
      }
    }
  }

  private interface EntryFilter {
    boolean wanted(int row, int column);
  }

  /** Appends some of a block's entries one by one. */
  private void list(DenseBlock block, EntryFilter filter) {
    int last = Arrays.stream(block.rows).max().orElseThrow();
    long width = Arrays.stream(block.columns).filter(j -> filter.wanted(last, j)).count();
    long count = width * block.rows.length / (block.rows == block.columns ? 2 : 1) + width;
    allowance.take(DENSE_ENTRY_BYTES * count, 0);
    entries.expect(count);
    double[] row = new double[block.columns.length];
    for (int i = 0; i < block.rows.length && width > 0; i++) {
      allowance.checkInterrupt();
      block.matrix.copyRow(i, row);
      for (int j = 0; j < row.length; j++) {
        if (row[j] != 0 && filter.wanted(block.rows[i], block.columns[j])) {
          entries.add(
              block.rows[i],
              block.columns[j],
              block.rowFactors[i] * row[j] * block.columnFactors[j]);
        }
      }
    }
  }

  @Override
  public void close() {
    if (transposed != null) {
      transposed.close();
    }
  }
}
