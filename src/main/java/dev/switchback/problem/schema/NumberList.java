package dev.switchback.problem.schema;

import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import io.swagger.v3.oas.models.media.Schema;
import org.jspecify.annotations.Nullable;

/** A JSON list of numbers, read without a copy. */
public record NumberList(Range range, boolean nullable) implements ValueType<double[]> {
  public static final NumberList ANY = new NumberList(Range.ANY, false);

  /** A long list of bad entries must not crowd out the faults elsewhere. */
  public static final int MOST_FAULTS = 10;

  /** The numbers, with NaN for each null that is allowed. */
  @Override
  public double @Nullable [] read(Node node) {
    if (!(node.json() instanceof Json.Items items)) {
      return node.expected("a list of numbers");
    }
    double[] numbers = items.numbers().length == 0 ? new double[items.size()] : items.numbers();
    int faults = 0;
    for (int i = 0; i < numbers.length && faults < MOST_FAULTS; i++) {
      if (items.isNumber(i) && range.holds(numbers[i])) {
        continue;
      }
      if (nullable && items.get(i) == Json.Literal.NULL) {
        numbers[i] = Double.NaN;
      } else {
        node.item(i).expected(entry());
        faults++;
      }
    }
    return faults == 0 ? numbers : null;
  }

  /** What each entry must be. */
  public String entry() {
    return range.describe() + (nullable ? ", or null for no bound" : "");
  }

  @Override
  public Schema<?> schema(SchemaRegistry registry) {
    return SchemaRegistry.listOf(range.schema().nullable(nullable ? true : null));
  }
}
