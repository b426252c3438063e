package dev.switchback.formula.atoms.operator;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** a + b − c …, by element. */
public final class Addition extends ElementwiseAtom {
  private final boolean[] subtracted;

  public Addition(Call call, List<Operand> operands, boolean[] subtracted) {
    super(call, operands.toArray(Operand[]::new));
    this.subtracted = subtracted;
    for (int k = 0; k < operands.size(); k++) {
      Operand part = operands.get(k);
      broadcast()
          .omission(k)
          .ifPresent(
              left ->
                  left.refuse(
                      entry -> !(part instanceof Numbers data) || data.values()[entry] != 0));
    }
  }

  public static Operand difference(Call call, Operand left, Operand right) {
    return call.apply(new Addition(call, List.of(left, right), new boolean[] {false, true}));
  }

  @Override
  public Sign sign() {
    Sign sum = Sign.ZERO;
    for (int k = 0; k < subtracted.length && sum != Sign.UNKNOWN; k++) {
      sum = sum.plus(subtracted[k] ? argument(k).sign().negated() : argument(k).sign());
    }
    return sum;
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return subtracted[argument] ? Monotonicity.DECREASING : Monotonicity.INCREASING;
  }

  @Override
  protected double at(double[] entries) {
    double sum = 0;
    for (int k = 0; k < entries.length; k++) {
      sum += subtracted[k] ? -entries[k] : entries[k];
    }
    return sum;
  }

  @Override
  public Numbers value(Workspace workspace) {
    List<DataCells> cells =
        IntStream.range(0, subtracted.length).mapToObj(k -> data(k).cells()).toList();
    if (!IntStream.range(0, cells.size())
        .allMatch(k -> cells.get(k).isSparse() && broadcast().keeps(k))) {
      return super.value(workspace);
    }
    Supplier<CompressedRows> sum =
        () ->
            IntStream.range(0, cells.size())
                .mapToObj(k -> cells.get(k).sparseRows().times(subtracted[k] ? -1 : 1))
                .reduce(CompressedRows::plus)
                .orElseThrow();
    double entries = cells.stream().mapToDouble(DataCells::entries).sum();
    return new Numbers(
        axes(), DataCells.sparse(workspace, axes().rows(), axes().columns(), entries, sum));
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return LinearForm.sum(
        IntStream.range(0, subtracted.length)
            .mapToObj(k -> form(model, k).times(subtracted[k] ? -1 : 1))
            .toList());
  }
}
