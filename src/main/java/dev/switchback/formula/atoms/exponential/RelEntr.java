package dev.switchback.formula.atoms.exponential;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.ConePart;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.Reformulation;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.structure.Cone;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** x·log(x/y), for x ≥ 0 and y ≥ 0. */
public class RelEntr extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom("rel_entr(x, y)", Convexity.CONVEX, "x·log(x/y), for x, y ≥ 0", RelEntr::new);

  RelEntr(Call call) {
    super(call, call.operand("x"), call.operand("y"));
  }

  @Override
  public Sign sign() {
    return Sign.UNKNOWN;
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return argument == 0 ? Monotonicity.NEITHER : Monotonicity.DECREASING;
  }

  @Override
  protected double at(double[] entries) {
    double x = ontoDomain(entries[0]);
    double y = ontoDomain(entries[1]);
    // Where y is 0, an x within the solver's tolerance of 0 is 0.
    if (x == 0 || (y == 0 && x > 0 && ontoDomain(-x) == 0)) {
      return y < 0 ? Double.POSITIVE_INFINITY : 0;
    }
    return x < 0 || y < 0 ? Double.POSITIVE_INFINITY : x * Math.log(x / y);
  }

  /** A row term if one side is data, and otherwise t with y ≥ x·exp(−t/x). */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    for (int k = 0; k < 2; k++) {
      if (argument(k) instanceof Numbers numbers && !numbers.sign().nonNegative()) {
        throw fault(
            "The data in this has a negative entry, but both arguments must be at least 0.");
      }
    }
    LinearForm x = form(model, 0);
    LinearForm y = form(model, 1);
    if (argument(0) instanceof Numbers) {
      double[] weights = x.constant();
      if (Arrays.stream(weights).anyMatch(weight -> weight == 0)) {
        model.restrictToNonNegative(y);
      }
      double[] constant = Arrays.stream(weights).map(EntropyLoss::of).toArray();
      return model
          .loss(new NegativeLogLoss(), y)
          .times(weights)
          .plus(LinearForm.constant(model.workspace(), constant));
    } else if (argument(1) instanceof Numbers) {
      return againstData(x, y.constant(), model);
    }
    return ConePart.of(List.of(x, y), 2, RelEntr::epigraph, model);
  }

  private static LinearForm epigraph(List<LinearForm> arguments, Reformulation model) {
    LinearForm bound = model.variables(arguments.get(0).size());
    model.requireIn(Cone.EXPONENTIAL, arguments.get(1), arguments.get(0), bound.times(-1));
    return bound;
  }

  /** x·log x − x·log y, with x = 0 where y = 0. */
  private static LinearForm againstData(LinearForm x, double[] y, Canonicalizer model) {
    int[] zeros = IntStream.range(0, y.length).filter(k -> y[k] == 0).toArray();
    if (zeros.length > 0) {
      model.restrictToNonNegative(x.select(zeros));
      model.restrictToNonNegative(x.select(zeros).times(-1));
    }
    return model
        .loss(new EntropyLoss(), x)
        .times(Arrays.stream(y).map(Math::signum).toArray())
        .plus(x.times(Arrays.stream(y).map(each -> each == 0 ? 0 : -Math.log(each)).toArray()));
  }
}
