package dev.switchback.method.interior.schur;

import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.interior.cones.SemidefiniteBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses each block's smaller side, and finds what is left of the program without the blocks. */
final class SideChoice {
  /** A block stays only if it reads more columns than this, and twice as many as it has rows. */
  private static final int FEW_COLUMNS = 200;

  /** An entry in the lists by row and by column, and in its coefficient matrix. */
  private static final int ENTRY_BYTES = 72;

  final List<Elimination> eliminations = new ArrayList<>();
  final BitSet goneRows = new BitSet();
  final BitSet goneColumns = new BitSet();

  private final ConicProgram program;
  private final Allowance allowance;
  private final BitSet matrixRows = new BitSet();
  private final BitSet coupledRows = new BitSet();

  /** The columns that P reads, or a dense block of a matrix's rows. */
  private final BitSet taken = new BitSet();

  private final SparseMatrix byRow;
  private final SparseMatrix byColumn;

  SideChoice(ConicProgram program, List<SemidefiniteBlock> blocks, Allowance allowance) {
    this.program = program;
    this.allowance = allowance;
    blocks.forEach(block -> matrixRows.set(block.from(), block.to()));
    markTaken();
    Triplets listed = program.entries();
    allowance.take((long) ENTRY_BYTES * listed.size(), 0);
    byRow = listed.toMatrix(program.rows(), program.columns());
    byColumn = byRow.transposed();
    for (SemidefiniteBlock block : blocks) {
      allowance.checkInterrupt();
      eliminations.add(choose(block));
    }
  }

  private void markTaken() {
    IntStream.range(0, program.columns())
        .filter(j -> program.diagonal()[j] != 0)
        .forEach(taken::set);
    for (int k = 0; k < program.couplings().size(); k++) {
      taken.set(program.couplings().rows()[k]);
      taken.set(program.couplings().columns()[k]);
    }
    program.denseQuadratics().forEach(dense -> Arrays.stream(dense.columns).forEach(taken::set));
    program.denseRows().stream()
        .filter(dense -> matrixRows.get(dense.rows[0]))
        .forEach(dense -> Arrays.stream(dense.columns).forEach(taken::set));
  }

  /** A dense block of a matrix's rows lies within that one matrix. */
  private Elimination choose(SemidefiniteBlock block) {
    int size = block.to() - block.from();
    List<DenseBlock> own =
        program.denseRows().stream()
            .filter(dense -> dense.rows[0] >= block.from() && dense.rows[0] < block.to())
            .toList();
    BitSet columns = new BitSet();
    own.forEach(dense -> Arrays.stream(dense.columns).forEach(columns::set));
    for (int p = byRow.start(block.from()); p < byRow.start(block.to()); p++) {
      columns.set(byRow.column(p));
    }
    if (columns.cardinality() > Math.max(FEW_COLUMNS, 2L * size)
        && own.stream().allMatch(dense -> dense.rows.length < dense.columns.length)) {
      int[] rows = IntStream.range(block.from(), block.to()).toArray();
      return new Elimination.Kept(block, rows, SparseMatrix.identity(size));
    }
    goneRows.set(block.from(), block.to());
    Elimination onRows =
        own.isEmpty() && isVariable(block, columns) ? onRows(block, columns) : null;
    return onRows != null ? onRows : onColumns(block, own, columns.stream().toArray());
  }

  /** Whether each row reads a column of its own, which P leaves alone. */
  private boolean isVariable(SemidefiniteBlock block, BitSet columns) {
    return columns.cardinality() == block.to() - block.from()
        && !columns.intersects(taken)
        && IntStream.range(block.from(), block.to())
            .allMatch(
                i -> byRow.start(i + 1) == byRow.start(i) + 1 && byRow.value(byRow.start(i)) != 0);
  }

  private Elimination onColumns(SemidefiniteBlock block, List<DenseBlock> own, int[] owners) {
    Triplets entries = new Triplets();
    for (int i = block.from(); i < block.to(); i++) {
      for (int p = byRow.start(i); p < byRow.start(i + 1); p++) {
        entries.add(Arrays.binarySearch(owners, byRow.column(p)), i - block.from(), byRow.value(p));
      }
    }
    for (DenseBlock dense : own) {
      allowance.take(ENTRY_BYTES * dense.matrix.entries(), 0);
      entries.expect(dense.matrix.entries());
      dense.forEachEntry(
          (i, j, value) -> entries.add(Arrays.binarySearch(owners, j), i - block.from(), value));
    }
    return new Elimination.OnColumns(
        block, owners, entries.toMatrix(owners.length, block.to() - block.from()));
  }

  /** Null if another matrix reads the variable, or more rows than it has entries. */
  private @Nullable Elimination onRows(SemidefiniteBlock block, BitSet columns) {
    int size = block.to() - block.from();
    List<DenseBlock> readers =
        program.denseRows().stream()
            .filter(dense -> Arrays.stream(dense.columns).anyMatch(columns::get))
            .toList();
    BitSet rows = new BitSet();
    readers.forEach(dense -> Arrays.stream(dense.rows).forEach(rows::set));
    columns.stream().forEach(j -> byColumn.forEachEntry(j, (i, value) -> rows.set(i)));
    rows.clear(block.from(), block.to());
    if (rows.intersects(matrixRows) || rows.cardinality() >= size) {
      return null;
    }
    int[] owners = rows.stream().toArray();
    int[] variables = new int[size];
    double[] scales = new double[size];
    int first = columns.nextSetBit(0);
    int[] places = new int[columns.length() - first];
    Triplets entries = new Triplets();
    Triplets.Visitor add =
        (i, j, value) -> {
          if (rows.get(i) && columns.get(j)) {
            int place = places[j - first];
            entries.add(Arrays.binarySearch(owners, i), place, value / scales[place]);
          }
        };
    for (int k = 0; k < size; k++) {
      int j = byRow.column(byRow.start(block.from() + k));
      variables[k] = j;
      scales[k] = byRow.value(byRow.start(block.from() + k));
      places[j - first] = k;
      byColumn.forEachEntry(j, (i, value) -> add.visit(i, j, value));
    }
    for (DenseBlock dense : readers) {
      allowance.take(ENTRY_BYTES * dense.matrix.entries(), 0);
      dense.forEachEntry(add);
    }
    goneColumns.or(columns);
    coupledRows.or(rows);
    return new Elimination.OnRows(
        block, owners, entries.toMatrix(owners.length, size), variables, scales);
  }

  /**
   * The program with no entries in the rows and columns that have gone. A dense block's rows must
   * not be coupled, so such a block is listed entry by entry.
   */
  ConicProgram remainder() {
    Triplets entries = new Triplets();
    Triplets.Visitor keep =
        (i, j, value) -> {
          if (!goneRows.get(i) && !goneColumns.get(j)) {
            entries.add(i, j, value);
          }
        };
    program.entries().forEach(keep);
    List<DenseBlock> denseRows = new ArrayList<>();
    for (DenseBlock dense : program.denseRows()) {
      if (Arrays.stream(dense.rows).anyMatch(coupledRows::get)) {
        long left = Arrays.stream(dense.columns).filter(j -> !goneColumns.get(j)).count();
        allowance.takeEntries(left * dense.rows.length);
        dense.forEachEntry(keep);
      } else if (!goneRows.get(dense.rows[0])) {
        denseRows.add(dense);
      }
    }
    return new ConicProgram(
        program.c(),
        program.offset(),
        program.diagonal(),
        program.couplings(),
        program.denseQuadratics(),
        program.b(),
        entries,
        denseRows,
        program.segments());
  }
}
