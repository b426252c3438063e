package dev.switchback.formula.expression;

import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Numbers;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** A function of one or two arrays of data, by element. */
public final class DataMap {
  private DataMap() {}

  public static Numbers of(Call call, DoubleBinaryOperator function, Numbers left, Numbers right) {
    Broadcast broadcast = Broadcast.of(List.of(left, right));
    Gather first = broadcast.gather(0);
    Gather second = broadcast.gather(1);
    return Numbers.generate(
        call.workspace(),
        broadcast.axes(),
        k ->
            function.applyAsDouble(
                left.values()[first.source(k)], right.values()[second.source(k)]));
  }

  public static Numbers of(DoubleUnaryOperator function, Numbers numbers) {
    return Numbers.generate(
        numbers.workspace(), numbers.axes(), k -> function.applyAsDouble(numbers.values()[k]));
  }
}
