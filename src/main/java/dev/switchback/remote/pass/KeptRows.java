package dev.switchback.remote.pass;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Rows that a pass sends back.
 *
 * @param chances the probability with which each was kept
 */
public record KeptRows(RowBlock rows, double[] chances) implements Serializable {
  /** One after the other. */
  public static KeptRows join(int width, Iterable<KeptRows> parts) {
    RowBlock.Builder rows = new RowBlock.Builder(width);
    DoubleStream.Builder chances = DoubleStream.builder();
    for (KeptRows part : parts) {
      rows.addAll(part.rows);
      Arrays.stream(part.chances).forEach(chances);
    }
    return new KeptRows(rows.build(), chances.build().toArray());
  }
}
