package dev.switchback.formula.array;

import dev.switchback.linalg.DataAlgebra;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of numbers whose size is known, and whose entries are computed when they are first
 * needed. A vector is one column. Nobody may change the arrays that it returns.
 */
public abstract sealed class DataCells permits DenseCells, SparseCells, StoredCells, ScaledCells {
  final Workspace workspace;
  private final int rows;
  private final int columns;
  private final Lazy<Sign> sign = new Lazy<>(this::findSign);
  private final Lazy<MatrixSource> plain = new Lazy<>(() -> shared(makeSource()));
  private final Map<Double, MatrixSource> widened = new HashMap<>();
  private @Nullable DataCells transposed;

  DataCells(Workspace workspace, int rows, int columns) {
    this.workspace = workspace;
    this.rows = rows;
    this.columns = columns;
  }

  /** From entries row by row. */
  public static DataCells dense(
      Workspace workspace, int rows, int columns, Supplier<double[]> entries) {
    return new DenseCells(workspace, rows, columns, entries);
  }

  /** From compressed rows with about so many entries. */
  public static DataCells sparse(
      Workspace workspace, int rows, int columns, double entries, Supplier<CompressedRows> maker) {
    return new SparseCells(workspace, rows, columns, entries, maker);
  }

  /** From a matrix of finite numbers, with its version that ends in ones if that has a source. */
  public static DataCells stored(
      Workspace workspace, MatrixSource source, @Nullable Supplier<MatrixSource> withOnes) {
    return new StoredCells(workspace, source, withOnes);
  }

  /** From finite rows that are written when a term or a product opens them. */
  public static DataCells written(
      Workspace workspace,
      int rows,
      int columns,
      double entries,
      List<MatrixSource> inputs,
      RowSources.RowWriter writer) {
    return stored(
        workspace,
        RowSources.of(rows, columns, entries, inputs, writer),
        () ->
            RowSources.of(
                rows,
                columns + 1,
                entries + rows,
                inputs,
                (opened, i, out) -> {
                  writer.write(opened, i, out);
                  out.visit(columns, 1);
                }));
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public Workspace workspace() {
    return workspace;
  }

  /** Whether only the entries that are not zero are held. */
  public abstract boolean isSparse();

  /** Whether {@link #values} is how the cells are held, so that it costs no copy. */
  public boolean isOnHeap() {
    return unscaled() instanceof DenseCells;
  }

  /** About how many entries are held. */
  public double entries() {
    return (double) rows * columns;
  }

  /** All entries, row by row. */
  public abstract double[] values();

  /** The position, row by row, of an entry that is not finite, or −1. */
  public abstract long firstNonFinite();

  abstract Sign findSign();

  abstract MatrixSource makeSource();

  public CompressedRows sparseRows() {
    workspace.reserve(CompressedRows.ENTRY_BYTES * entries());
    return CompressedRows.of(rows, columns, values());
  }

  public Sign sign() {
    return sign.get();
  }

  /** These cells are {@link #factor} times those. */
  public DataCells unscaled() {
    return this;
  }

  public double factor() {
    return 1;
  }

  /** A view, without a copy. */
  public DataCells times(double scalar) {
    return new ScaledCells(unscaled(), factor() * scalar);
  }

  /** The matrix for a term of the model; the same object each time. */
  public MatrixSource source() {
    return plain.get();
  }

  /** The same, with one more column that holds the given number. */
  public MatrixSource sourceWith(double last) {
    return widened.computeIfAbsent(last, key -> shared(makeSourceWith(key)));
  }

  private MatrixSource shared(MatrixSource source) {
    return new SharedSource(source, workspace.meter(), workspace.statement());
  }

  MatrixSource makeSourceWith(double last) {
    return RowSources.of(
        rows,
        columns + 1,
        isSparse() ? entries() + rows : Double.POSITIVE_INFINITY,
        List.of(plain.get()),
        (opened, i, out) -> {
          opened.get(0).forEachEntry(i, out);
          out.visit(columns, last);
        });
  }

  /** A source to read the cells from, which does not count as a use by the model. */
  public MatrixSource readable() {
    return plain.get();
  }

  /** The open matrix, which the workspace closes. */
  public Matrix matrix() {
    return workspace.open(plain.get());
  }

  /** An open matrix that starts with these columns: one that the model holds anyway, if any. */
  Matrix leadingMatrix() {
    return widened.isEmpty() || isSparse()
        ? matrix()
        : workspace.open(widened.values().iterator().next());
  }

  /** A·x. */
  public double[] multiply(double[] x) {
    workspace.compute(entries());
    Matrix matrix = leadingMatrix();
    double[] product = workspace.doubles(rows);
    DenseKernels.multiply(matrix, Arrays.copyOf(x, matrix.columns()), product);
    return product;
  }

  /** Aᵀ·u. */
  public double[] multiplyTransposed(double[] u) {
    workspace.compute(entries());
    Matrix matrix = leadingMatrix();
    double[] product = workspace.doubles(matrix.columns());
    DenseKernels.addTransposed(matrix, u, product);
    return Arrays.copyOf(product, columns);
  }

  /** The matrix product. */
  public DataCells times(DataCells other) {
    int width = other.columns;
    workspace.planProduct(
        isSparse() || other.isSparse()
            ? CompressedRowsBuilder.COST * entries() * other.entries() / columns
            : entries() * width);
    if (isSparse() && other.isSparse()) {
      double guess = Math.min((double) rows * width, entries() * other.entries() / columns);
      return sparse(
          workspace, rows, width, guess, () -> sparseRows().times(other.sparseRows(), workspace));
    }
    return dense(workspace, rows, width, () -> denseProduct(other));
  }

  private double[] denseProduct(DataCells other) {
    int width = other.columns;
    if (holdsNonFinite() || other.holdsNonFinite()) {
      // An entry of weight 0 does not count, as in A @ log(x), and compressed rows leave it out.
      CompressedRows product = sparseRows().times(other.sparseRows(), workspace);
      return sparse(workspace, rows, width, product.entries(), () -> product).values();
    } else if (width == 1) {
      return multiply(other.values());
    } else if (rows == 1) {
      return other.multiplyTransposed(values());
    } else if (other.isSparse()) {
      return other.transposed().times(transposed()).transposed().values();
    }
    double[] right = other.values();
    if (!isSparse() && !(unscaled() instanceof StoredCells && rows > (long) columns * width)) {
      workspace.compute((double) rows * columns * width);
      workspace.reserve((double) Double.BYTES * rows * width);
      return DataAlgebra.product(values(), right, rows, columns, width);
    }
    // A sparse or a tall stored matrix stays where it is, and takes one column at a time.
    double[] product = workspace.doubles((long) rows * width);
    double[] x = new double[columns];
    for (int j = 0; j < width; j++) {
      for (int k = 0; k < columns; k++) {
        x[k] = right[k * width + j];
      }
      double[] part = multiply(x);
      for (int i = 0; i < rows; i++) {
        product[i * width + j] = part[i];
      }
    }
    return product;
  }

  private boolean holdsNonFinite() {
    return isOnHeap() && firstNonFinite() >= 0;
  }

  public DataCells transposed() {
    if (transposed == null) {
      transposed =
          isSparse()
              ? sparse(workspace, columns, rows, entries(), () -> widthKept().transposed())
              : dense(workspace, columns, rows, this::transposedValues);
      transposed.transposed = this;
    }
    return transposed;
  }

  private CompressedRows widthKept() {
    CompressedRows held = sparseRows();
    return held.columns() == columns ? held : held.renumbered(columns, j -> j);
  }

  private double[] transposedValues() {
    double[] values = values();
    if (rows == 1 || columns == 1) {
      return values;
    }
    double[] flipped = workspace.doubles(values.length);
    Arrays.setAll(flipped, k -> values[k % rows * columns + k / rows]);
    return flipped;
  }

  /** The chosen rows and columns, in any order; null for all. */
  public DataCells take(int @Nullable [] chosenRows, int @Nullable [] chosenColumns) {
    if (chosenRows == null && chosenColumns == null) {
      return this;
    }
    int[] down = chosenRows == null ? CompressedRows.range(rows) : chosenRows;
    int[] across = chosenColumns == null ? CompressedRows.range(columns) : chosenColumns;
    if (isSparse()) {
      double share = (double) down.length / rows * across.length / columns;
      return sparse(
          workspace,
          down.length,
          across.length,
          share * entries(),
          () ->
              CompressedRows.selection(down, rows)
                  .times(sparseRows(), workspace)
                  .times(CompressedRows.selection(across, columns).transposed(), workspace));
    }
    return takeDense(down, across);
  }

  DataCells takeDense(int[] down, int[] across) {
    int width = across.length;
    return dense(
        workspace,
        down.length,
        width,
        () -> {
          double[] values = values();
          double[] taken = workspace.doubles((long) down.length * width);
          Arrays.setAll(taken, k -> values[down[k / width] * columns + across[k % width]]);
          return taken;
        });
  }
}
