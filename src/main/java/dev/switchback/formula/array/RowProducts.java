package dev.switchback.formula.array;

/** Products of compressed rows. Each asks the workspace for its memory before it takes any. */
final class RowProducts {
  private RowProducts() {}

  static CompressedRows general(CompressedRows left, CompressedRows right, Workspace workspace) {
    long most = 0;
    long work = 0;
    for (int i = 0; i < left.rows(); i++) {
      long length = 0;
      for (int k = left.start(i), end = left.start(i + 1); k < end; k++) {
        length += right.length(left.column(k));
      }
      most += Math.min(length, right.columns());
      work += length;
    }
    workspace.reserve((double) CompressedRows.ENTRY_BYTES * most);
    workspace.compute(CompressedRowsBuilder.COST * work);
    CompressedRowsBuilder builder = new CompressedRowsBuilder(left.rows(), right.columns(), most);
    for (int i = 0; i < left.rows(); i++) {
      for (int k = left.start(i), end = left.start(i + 1); k < end; k++) {
        builder.addRow(right, left.column(k), left.value(k));
      }
      builder.endRow();
    }
    return builder.build();
  }

  /** Plain copies, whose reads of far rows overlap where a builder would wait for each in turn. */
  static CompressedRows pickRows(CompressedRows from, int[] picks, int count, Workspace workspace) {
    int[] starts = workspace.ints(count + 1L);
    int[] firsts = workspace.ints(count);
    for (int i = 0; i < count; i++) {
      firsts[i] = from.start(picks[i]);
      starts[i + 1] = from.length(picks[i]);
    }
    for (int i = 0; i < count; i++) {
      starts[i + 1] = Workspace.length((long) starts[i] + starts[i + 1]);
    }
    workspace.compute(CompressedRowsBuilder.COST * starts[count]);
    int[] picked = workspace.ints(starts[count]);
    for (int i = 0; i < count; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        picked[k] = firsts[i] + k - starts[i];
      }
    }
    double[] values = workspace.doubles(picked.length);
    for (int k = 0; k < picked.length; k++) {
      values[k] = from.value(picked[k]);
      picked[k] = from.column(picked[k]);
    }
    return new CompressedRows(from.columns(), starts, picked, values, 1);
  }

  /** left ⊗ I, for an identity of this size. */
  static CompressedRows kronecker(CompressedRows left, int size, Workspace workspace) {
    workspace.reserve(left.bytes() * size);
    int rows = Workspace.length((long) left.rows() * size);
    CompressedRowsBuilder builder =
        new CompressedRowsBuilder(rows, left.columns() * size, (long) left.entries() * size);
    for (int i = 0; i < rows; i++) {
      for (int k = left.start(i / size), end = left.start(i / size + 1); k < end; k++) {
        builder.add(left.column(k) * size + i % size, left.value(k));
      }
      builder.endRow();
    }
    return builder.build();
  }
}
