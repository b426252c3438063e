package dev.switchback.format.mps;

import dev.switchback.format.mps.LpTokens.Kind;
import dev.switchback.format.mps.LpTokens.Token;
import dev.switchback.format.mps.MpsModel.Column;
import dev.switchback.format.mps.MpsModel.Row;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/** The sums of an LP file: {@code 3 x - y + [ x ^ 2 + 2 x * y ] / 2 + 5}. */
record LpExpressions(LpTokens tokens, MpsModel model, Test atHeading) {
  @FunctionalInterface
  interface Test {
    boolean holds() throws IOException;
  }

  /** Adds the terms to the row, and returns the constant among them. */
  double read(Row row, boolean objective) throws IOException {
    double constant = 0;
    boolean more = !atHeading.holds() && tokens.peek().sense() == 0;
    for (; more; more = tokens.peek().isSign()) {
      double sign = signs();
      if (tokens.peek().is("[")) {
        quadratic(row, sign, objective);
        continue;
      }
      boolean numbered = tokens.peek().kind() == Kind.NUMBER;
      double factor = sign * coefficient();
      if (numbered
          && !tokens.accept("*")
          && (tokens.peek().kind() != Kind.NAME || atHeading.holds())) {
        constant += factor;
      } else {
        row.entries.merge(column(), factor, Double::sum);
      }
      if (tokens.peek().is("^") || tokens.peek().is("*")) {
        throw tokens
            .peek()
            .fault(
                "a product stands outside brackets. Write [ x ^ 2 + 2 x * y ], and in the objective [ … ] / 2.");
      }
    }
    return constant;
  }

  /** The product of any signs. */
  double signs() throws IOException {
    double sign = 1;
    while (tokens.peek().isSign()) {
      sign *= tokens.next().is("-") ? -1 : 1;
    }
    return sign;
  }

  private double coefficient() throws IOException {
    if (tokens.peek().kind() != Kind.NUMBER) {
      return 1;
    }
    Token number = tokens.next();
    if (Double.isInfinite(number.value())) {
      throw number.fault("%s is not a finite number. Scale the model.", number.text());
    }
    return number.value();
  }

  Column column() throws IOException {
    Token name = tokens.next();
    if (name.kind() != Kind.NAME) {
      throw name.unexpected("a variable's name");
    } else if (name.lowerCase().equals("nan")
        && !tokens.peek().first()
        && tokens.peek().kind() == Kind.NAME) {
      throw name.fault("a coefficient is NaN. Look for missing values in the data.");
    }
    return model.declare(name.text());
  }

  private void quadratic(Row row, double sign, boolean objective) throws IOException {
    tokens.next();
    Map<Long, Double> products = new TreeMap<>();
    for (boolean more = !tokens.peek().is("]"); more; more = tokens.peek().isSign()) {
      double factor = signs() * coefficient();
      int i = column().index;
      Token operator = tokens.next();
      if (!operator.is("*") && !(operator.is("^") && tokens.next().value() == 2)) {
        throw operator.unexpected("^ 2, or * and a variable,");
      }
      MpsModel.addProduct(products, i, operator.is("*") ? column().index : i, factor);
    }
    Token close = tokens.next();
    if (!close.is("]")) {
      throw close.unexpected("a sign, or ]");
    }
    boolean halved = tokens.accept("/");
    if (halved ? tokens.next().value() != 2 : objective) {
      throw close.fault(
          "the objective's brackets must be followed by / 2. Double the terms inside, and add that.");
    }
    products.forEach(
        (key, value) -> row.quadratic.merge(key, sign * value / (halved ? 2 : 1), Double::sum));
  }
}
