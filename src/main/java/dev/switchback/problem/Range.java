package dev.switchback.problem;

import dev.switchback.problem.fault.Words;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.math.BigDecimal;

/** The finite numbers that a field takes. */
record Range(double least, boolean aboveLeast, double most, boolean belowMost) {
  static final Range ANY = atLeast(-Double.MAX_VALUE);
  static final Range NOT_NEGATIVE = atLeast(0);
  static final Range POSITIVE = above(0);

  static Range atLeast(double least) {
    return new Range(least, false, Double.MAX_VALUE, false);
  }

  static Range above(double least) {
    return new Range(least, true, Double.MAX_VALUE, false);
  }

  boolean holds(double value) {
    return (aboveLeast ? value > least : value >= least)
        && (belowMost ? value < most : value <= most);
  }

  String describe() {
    String text = "a finite number";
    if (least > -Double.MAX_VALUE) {
      text += (aboveLeast ? " above " : " of at least ") + Words.number(least);
    }
    if (most < Double.MAX_VALUE) {
      text += (belowMost ? " and below " : " and at most ") + Words.number(most);
    }
    return text;
  }

  Schema<?> schema() {
    Schema<?> schema = new NumberSchema().format("double");
    if (least > -Double.MAX_VALUE) {
      schema
          .minimum(new BigDecimal(Words.number(least)))
          .exclusiveMinimum(aboveLeast ? true : null);
    }
    if (most < Double.MAX_VALUE) {
      schema.maximum(new BigDecimal(Words.number(most))).exclusiveMaximum(belowMost ? true : null);
    }
    return schema;
  }
}
