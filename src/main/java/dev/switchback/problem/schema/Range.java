package dev.switchback.problem.schema;

import dev.switchback.problem.fault.Words;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.math.BigDecimal;

/** The finite numbers that a field takes. */
public record Range(double least, boolean aboveLeast, double most, boolean belowMost) {
  public static final Range ANY = atLeast(-Double.MAX_VALUE);
  public static final Range NOT_NEGATIVE = atLeast(0);
  public static final Range POSITIVE = above(0);

  public static Range atLeast(double least) {
    return new Range(least, false, Double.MAX_VALUE, false);
  }

  public static Range above(double least) {
    return new Range(least, true, Double.MAX_VALUE, false);
  }

  public boolean holds(double value) {
    return (aboveLeast ? value > least : value >= least)
        && (belowMost ? value < most : value <= most);
  }

  public String describe() {
    String text = "a finite number";
    if (least > -Double.MAX_VALUE) {
      text += (aboveLeast ? " above " : " of at least ") + Words.number(least);
    }
    if (most < Double.MAX_VALUE) {
      text += (belowMost ? " and below " : " and at most ") + Words.number(most);
    }
    return text;
  }

  public Schema<?> schema() {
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
