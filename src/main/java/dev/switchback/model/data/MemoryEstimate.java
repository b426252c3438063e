package dev.switchback.model.data;

import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Adds up, from shapes alone, the memory that a model's data and functions will take. */
public final class MemoryEstimate {
  /** Offsets, weights, losses, derivatives, bounds, and an identity matrix. */
  public static final int ROW_BYTES = 72;

  /** A term's own vectors and its selection. */
  private static final int COLUMN_BYTES = 28;

  private static final int PART_BYTES = 2000;

  private final Set<MatrixSource> counted = Collections.newSetFromMap(new IdentityHashMap<>());
  private Memory memory = Memory.NONE;
  private long rows;
  private long denseEntries;

  /** A term or a constraint that reads so many variables. */
  public void addPart(int width) {
    addHeap(PART_BYTES + (double) COLUMN_BYTES * width);
  }

  /** A matrix, which counts once however often it is used, and the vectors beside its rows. */
  public void addRows(MatrixSource matrix) {
    rows += matrix.rows();
    addHeap((double) ROW_BYTES * matrix.rows());
    if (counted.add(matrix)) {
      add(matrix.memory());
      denseEntries += matrix.memory().offHeapBytes() / Double.BYTES;
    }
  }

  public void addHeap(double bytes) {
    add(Memory.of(bytes, 0));
  }

  public void add(Memory more) {
    memory = memory.plus(more);
  }

  public Memory memory() {
    return memory;
  }

  /** The rows of all terms and constraints. */
  public long rows() {
    return rows;
  }

  /** The entries of all dense matrices. */
  public long denseEntries() {
    return denseEntries;
  }
}
