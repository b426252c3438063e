package dev.switchback.problem;

import dev.switchback.method.level.LevelMethod;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.fault.Words;

/** Estimates a problem's memory from its shapes alone. */
final class Estimate {
  /** Offsets, weights, losses, derivatives, bounds, and an identity matrix. */
  private static final int ROW_BYTES = 72;

  /** A term's own vectors and its selection. */
  private static final int COLUMN_BYTES = 28;

  private static final int BLOCK_BYTES = 2000;

  /** The points, slopes and sums of a mirror method, and the result as JSON. */
  private static final int VARIABLE_BYTES = 400;

  /** A constraint row's constant, value and multiplier, also as JSON. */
  private static final int CONSTRAINT_ROW_BYTES = 120;

  /** The most that a switching method keeps of the products of constraint rows. */
  private static final double GRAM_BYTES = 1 << 23;

  private Memory memory;
  private long rows;
  private long denseEntries;

  Estimate(long documentBytes) {
    memory = new Memory(documentBytes, 0);
  }

  void add(Block block) {
    Values values = block.values();
    rows += block.rows();
    addHeap(
        BLOCK_BYTES + (double) ROW_BYTES * block.rows() + (double) COLUMN_BYTES * block.width());
    for (Field<MatrixSource> field : values.fields(MatrixKind.class)) {
      Memory held = values.need(field).memory();
      memory = memory.plus(held);
      denseEntries += held.offHeapBytes() / Double.BYTES;
    }
    MatrixSource curvature = values.get(Quadratic.P);
    if (curvature != null) {
      memory = memory.plus(Quadratic.checkMemory(curvature));
    }
    block.sums().forEach(terms -> terms.forEach(this::add));
  }

  void addConstraint(Block block) {
    add(block);
    addHeap((double) CONSTRAINT_ROW_BYTES * block.rows());
  }

  void addMethod(int variables, boolean level) {
    addHeap((double) VARIABLE_BYTES * variables);
    addHeap(
        level
            ? (double) LevelMethod.memoryBytes(variables, rows, denseEntries)
            : Math.min(GRAM_BYTES, (double) Double.BYTES * rows * rows));
  }

  private void addHeap(double bytes) {
    memory = memory.plus(Memory.of(bytes, 0));
  }

  /** The estimate. If it is past the limit, that is recorded. */
  Memory check(Reading reading) {
    long limit = reading.limits().memoryBytes();
    long heap = Runtime.getRuntime().maxMemory();
    if (memory.totalBytes() > limit || memory.heapBytes() > heap) {
      reading
          .faults()
          .addTooLarge(
              "",
              "This needs about %s on the heap and %s off it. The limits are %s in all, and %s on the heap. Use fewer rows or variables, or give the service more memory."
                  .formatted(
                      Words.megabytes(memory.heapBytes()),
                      Words.megabytes(memory.offHeapBytes()),
                      Words.megabytes(limit),
                      Words.megabytes(heap)));
    }
    return memory;
  }
}
