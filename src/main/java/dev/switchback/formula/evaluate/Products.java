package dev.switchback.formula.evaluate;

import dev.switchback.formula.atoms.affine.Total;
import dev.switchback.formula.atoms.exponential.Exp;
import dev.switchback.formula.atoms.operator.Division;
import dev.switchback.formula.atoms.operator.MatrixProduct;
import dev.switchback.formula.atoms.operator.Multiplication;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.atoms.power.InvPos;
import dev.switchback.formula.atoms.power.Power;
import dev.switchback.formula.atoms.power.PowerProduct;
import dev.switchback.formula.atoms.power.QuadForm;
import dev.switchback.formula.atoms.power.RoundedMatrix;
import dev.switchback.formula.atoms.power.Square;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.DataMap;
import dev.switchback.formula.expression.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operators *, /, @ and ^, which recognise the products that are convex after all. */
final class Products {
  private Products() {}

  /**
   * An expression as factors·(matrix @ core).
   *
   * @param factors data, by element
   */
  private record Multiple(Expression core, List<Numbers> factors, @Nullable Operand matrix) {
    boolean isScalarMultiple() {
      return factors.stream().allMatch(factor -> factor.axes().rank() == 0);
    }
  }

  static Operand apply(Call call, Argument left, String operator, Argument right) {
    Operand a = left.operand();
    return switch (operator) {
      case "*" -> multiply(call, a, right.operand());
      case "/" -> divide(call, a, right.operand());
      case "@" ->
          matrix(
              call, RoundedMatrix.asSolved(call, a), RoundedMatrix.asSolved(call, right.operand()));
      default -> power(call, a, right);
    };
  }

  static Operand times(Call call, Operand left, Operand right) {
    return call.apply(new Multiplication(call, left, right));
  }

  /** x * x is square(x), and a product of roots is a weighted geometric mean. */
  private static Operand multiply(Call call, Operand a, Operand b) {
    if (a instanceof Expression left && b instanceof Expression right) {
      Multiple[] pair = {innermost(call, left), innermost(call, right)};
      Optional<Operand> mean = PowerProduct.of(call, pair[0].core, pair[1].core);
      if (mean.isPresent()) {
        return scale(call, pair, mean.get());
      }
    }
    for (Multiple[] pair : common(call, a, b)) {
      if (pair[0].matrix == null && pair[1].matrix == null) {
        return scale(call, pair, call.apply(new Square(call, pair[0].core)));
      }
    }
    return times(call, a, b);
  }

  /** c / x is c * inv_pos(x) where x cannot be negative. */
  private static Operand divide(Call call, Operand a, Operand b) {
    if (a instanceof Numbers
        && b instanceof Expression
        && b.sign().nonNegative()
        && Convexity.of(b).isConcave()) {
      return times(call, a, call.apply(new InvPos(call, b)));
    }
    return call.apply(new Division(call, a, b));
  }

  /** r @ r is sum_squares(r), and w @ S @ w is quad_form(w, S). */
  private static Operand matrix(Call call, Operand a, Operand b) {
    if (a.axes().rank() > 2) {
      return MatrixProduct.ofStack(call, a, b);
    }
    Atom plain = new MatrixProduct(a, b);
    for (Multiple[] pair : plain.axes().rank() == 0 ? common(call, a, b) : List.<Multiple[]>of()) {
      Operand first = pair[0].matrix;
      Operand second = pair[1].matrix;
      if (first == null && second == null) {
        Operand squares = scale(call, pair, call.apply(new Square(call, pair[0].core)));
        return call.apply(new Total(call, squares, false));
      } else if (pair[0].isScalarMultiple() && pair[1].isScalarMultiple()) {
        Operand middle =
            compose(call, first == null ? null : Rearrangement.transpose(call, first), second);
        return scale(
            call, pair, QuadForm.apply(call, pair[0].core, Objects.requireNonNull(middle)));
      }
    }
    return call.apply(plain);
  }

  /** c ^ x is exp(x·log c). */
  private static Operand power(Call call, Operand base, Argument exponent) {
    if (exponent.value() instanceof Expression x
        && base instanceof Numbers numbers
        && Arrays.stream(numbers.values()).allMatch(c -> c > 0)) {
      return call.apply(new Exp(call, times(call, DataMap.of(Math::log, numbers), x)));
    }
    return Power.apply(call, base, exponent, false);
  }

  private static Operand scale(Call call, Multiple[] pair, Operand core) {
    List<Numbers> factors = new ArrayList<>(pair[0].factors);
    factors.addAll(pair[1].factors);
    Optional<Operand> product =
        factors.stream().map(Operand.class::cast).reduce((a, b) -> times(call, a, b));
    return product.map(factor -> times(call, factor, core)).orElse(core);
  }

  private static @Nullable Operand compose(
      Call call, @Nullable Operand left, @Nullable Operand right) {
    return left == null || right == null
        ? (left == null ? right : left)
        : call.apply(new MatrixProduct(left, right));
  }

  /** The ways to write both as multiples of one core, the outermost first. */
  @SuppressWarnings("ReferenceEquality")
  private static List<Multiple[]> common(Call call, Operand a, Operand b) {
    List<Multiple[]> pairs = new ArrayList<>();
    if (a instanceof Expression left && b instanceof Expression right) {
      List<Multiple> seconds = multiples(call, right);
      for (Multiple first : multiples(call, left)) {
        seconds.stream()
            .filter(second -> second.core == first.core)
            .forEach(second -> pairs.add(new Multiple[] {first, second}));
      }
    }
    return pairs;
  }

  /** With all its factors by element taken out. */
  private static Multiple innermost(Call call, Expression expression) {
    return multiples(call, expression).stream()
        .filter(each -> each.matrix == null)
        .reduce((outer, inner) -> inner)
        .orElseThrow();
  }

  private static List<Multiple> multiples(Call call, Expression expression) {
    List<Multiple> all = new ArrayList<>();
    for (Multiple at = new Multiple(expression, List.of(), null); at != null; at = peel(call, at)) {
      all.add(at);
    }
    return all;
  }

  /** The same with the core's outermost factor taken out, if it has one. */
  private static @Nullable Multiple peel(Call call, Multiple multiple) {
    Atom atom = multiple.core.atom();
    int side = atom.arguments().size() == 2 && atom.argument(0) instanceof Numbers ? 0 : 1;
    if (atom.arguments().size() != 2
        || !(atom.argument(side) instanceof Numbers data)
        || !(atom.argument(1 - side) instanceof Expression inner)) {
      return null;
    } else if (atom instanceof MatrixProduct) {
      if (data.axes().rank() != 2 || inner.axes().rank() != 1) {
        return null;
      }
      Operand matrix = side == 0 ? data : Rearrangement.transpose(call, data);
      return new Multiple(inner, multiple.factors, compose(call, multiple.matrix, matrix));
    }
    boolean divides = atom instanceof Division && side == 1;
    if (!(divides || atom instanceof Multiplication)
        || inner.axes().size() != atom.axes().size()
        || (multiple.matrix != null && data.axes().rank() > 0)) {
      return null;
    }
    List<Numbers> factors = new ArrayList<>(multiple.factors);
    factors.add(divides ? DataMap.of(x -> 1 / x, data) : data);
    return new Multiple(inner, factors, multiple.matrix);
  }
}
