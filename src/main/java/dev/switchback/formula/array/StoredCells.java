package dev.switchback.formula.array;

import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Cells that stay in their source until a term or a product opens it. */
final class StoredCells extends DataCells {
  private final MatrixSource source;
  private final @Nullable Supplier<MatrixSource> withOnes;
  private final Lazy<double[]> values = new Lazy<>(this::read);
  private boolean inModel;
  private boolean widenedInModel;

  StoredCells(Workspace workspace, MatrixSource source, @Nullable Supplier<MatrixSource> withOnes) {
    super(workspace, source.rows(), source.columns());
    this.source = source;
    this.withOnes = withOnes;
    workspace.plan(this, source.memory());
  }

  /** Nothing if the model names the matrix, and so counts it. */
  Memory memoryBesideModel() {
    Memory copy = Memory.of(values.isComputed() ? (double) Double.BYTES * values().length : 0, 0);
    return inModel || widenedInModel ? copy : copy.plus(source.memory());
  }

  /** Whether the model names only the version with one more column, which serves products too. */
  boolean isSuperseded() {
    return widenedInModel && !inModel;
  }

  @Override
  public boolean isSparse() {
    return source.memory().offHeapBytes() == 0;
  }

  @Override
  public double entries() {
    double held = (double) source.memory().heapBytes() / CompressedRows.ENTRY_BYTES;
    return isSparse() ? Math.min(super.entries(), held) : super.entries();
  }

  @Override
  public double[] values() {
    return values.get();
  }

  private double[] read() {
    double[] entries = workspace.doubles((long) rows() * columns());
    Matrix matrix = leadingMatrix();
    double[] row = new double[matrix.columns()];
    for (int i = 0; i < rows(); i++) {
      matrix.copyRow(i, row);
      System.arraycopy(row, 0, entries, i * columns(), columns());
    }
    return entries;
  }

  @Override
  public CompressedRows sparseRows() {
    workspace.reserve(CompressedRows.ENTRY_BYTES * entries());
    return CompressedRows.of(matrix());
  }

  @Override
  public long firstNonFinite() {
    return -1;
  }

  @Override
  Sign findSign() {
    Matrix matrix = matrix();
    double[] range = new double[2];
    for (int i = 0; i < rows() && (range[0] == 0 || range[1] == 0); i++) {
      matrix.forEachEntry(i, (j, value) -> range[value < 0 ? 0 : 1] = value);
    }
    return Sign.of(range);
  }

  @Override
  public MatrixSource source() {
    inModel = true;
    return super.source();
  }

  @Override
  public MatrixSource sourceWith(double last) {
    widenedInModel = true;
    return super.sourceWith(last);
  }

  @Override
  MatrixSource makeSource() {
    return source;
  }

  @Override
  MatrixSource makeSourceWith(double last) {
    return last == 1 && withOnes != null ? withOnes.get() : super.makeSourceWith(last);
  }

  /** Copies straight from the matrix, so that the whole of it never comes onto the heap. */
  @Override
  DataCells takeDense(int[] down, int[] across) {
    return written(
        workspace,
        down.length,
        across.length,
        Double.POSITIVE_INFINITY,
        List.of(readable()),
        new RowSources.RowWriter() {
          private final double[] row = new double[columns()];

          @Override
          public void write(List<Matrix> opened, int i, Matrix.EntryVisitor out) {
            opened.get(0).copyRow(down[i], row);
            for (int j = 0; j < across.length; j++) {
              out.visit(j, row[across[j]]);
            }
          }
        });
  }
}
