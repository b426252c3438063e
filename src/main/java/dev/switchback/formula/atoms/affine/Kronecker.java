package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.operator.Multiplication;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.keys.TextOrder;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** Products of each entry of one array with each of another. One of the two must be data. */
public final class Kronecker {
  public static final Builtin OUTER =
      new Builtin(
          "outer(a, b)",
          Convexity.AFFINE.word(),
          "The matrix of each a[i] * b[j], for two vectors of which one is data",
          Kronecker::outer);

  public static final Builtin KRON =
      new Builtin(
          "kron(a, b)",
          Convexity.AFFINE.word(),
          "The Kronecker product, with the blocks a[i, j] * b, where one of them is data",
          Kronecker::kron);

  private Kronecker() {}

  private static Operand outer(Call call) {
    for (String name : List.of("a", "b")) {
      if (call.operand(name).axes().rank() != 1) {
        throw call.get(name).expected("a vector");
      }
    }
    Axes axes = Axes.of(call.operand("a").axes().get(0), call.operand("b").axes().get(0));
    int columns = axes.columns();
    return product(call, axes, k -> k / columns, k -> k % columns);
  }

  /** As in NumPy, a vector beside a matrix is a row. */
  private static Operand kron(Call call) {
    for (String name : List.of("a", "b")) {
      if (call.operand(name).axes().rank() > 2) {
        throw call.get(name).expected("a vector or a matrix");
      }
      call.operand(name).axes().indices().forEach(TextOrder::refuseSorted);
    }
    Axes a = call.operand("a").axes();
    Axes b = call.operand("b").axes();
    int width = width(a);
    int blockWidth = width(b);
    int blockHeight = b.size() / blockWidth;
    int rows = Workspace.length((long) (a.size() / width) * blockHeight);
    int columns = Workspace.length((long) width * blockWidth);
    List<Index> both = List.of(blocks(rows, a, b, 2), blocks(columns, a, b, 1));
    Axes axes = new Axes(both.subList(2 - Math.max(a.rank(), b.rank()), 2));
    if (a.rank() == 2
        && b.rank() == 2
        && call.operand("a") instanceof Numbers left
        && call.operand("b") instanceof Numbers right
        && (left.cells().isSparse() || right.cells().isSparse())) {
      return new Numbers(axes, sparse(left.cells(), right.cells(), rows, columns));
    }
    return product(
        call,
        axes,
        k -> k / columns / blockHeight * width + k % columns / blockWidth,
        k -> k / columns % blockHeight * blockWidth + k % columns % blockWidth);
  }

  /** The axis made of both operands' axes so far from their ends. It remembers their order. */
  private static Index blocks(int size, Axes a, Axes b, int fromEnd) {
    Index plain = Index.of(size);
    List<Index> parts =
        Stream.of(a, b)
            .filter(each -> each.rank() >= fromEnd)
            .map(each -> each.get(each.rank() - fromEnd))
            .toList();
    return plain.with(plain.history().madeOf(parts));
  }

  private static int width(Axes axes) {
    return axes.rank() == 0 ? 1 : axes.get(axes.rank() - 1).size();
  }

  private static Operand product(Call call, Axes axes, IntUnaryOperator ofA, IntUnaryOperator ofB) {
    return call.apply(
        new Multiplication(
            call,
            call.apply(new Rearrangement(call.operand("a"), new Gather(axes, ofA))),
            call.apply(new Rearrangement(call.operand("b"), new Gather(axes, ofB)))));
  }

  private static DataCells sparse(DataCells a, DataCells b, int rows, int columns) {
    double entries = a.entries() * b.entries();
    return DataCells.sparse(
        a.workspace(),
        rows,
        columns,
        entries,
        () -> {
          CompressedRows left = a.sparseRows();
          CompressedRows right = b.sparseRows();
          CompressedRowsBuilder blocks = new CompressedRowsBuilder(rows, columns, (long) entries);
          for (int i = 0; i < rows; i++) {
            for (int p = left.start(i / b.rows()); p < left.start(i / b.rows() + 1); p++) {
              for (int q = right.start(i % b.rows()); q < right.start(i % b.rows() + 1); q++) {
                blocks.add(
                    left.column(p) * b.columns() + right.column(q), left.value(p) * right.value(q));
              }
            }
            blocks.endRow();
          }
          return blocks.build();
        });
  }
}
