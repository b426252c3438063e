package dev.switchback.bench.comparison;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.function.Supplier;

/**
 * What a solver returns.
 *
 * @param point is asked after the clock has stopped; null if there is none
 * @param finished whether it met its own test of optimality
 * @param objective the value that Switchback reports, otherwise null
 * @param bound the lower bound that Switchback reports, otherwise null
 */
record Answer(
    @JsonIgnore Supplier<double[]> point,
    boolean finished,
    Double objective,
    Double bound,
    String note) {
  static Answer at(Supplier<double[]> point, String note) {
    return new Answer(point, true, null, null, note);
  }

  static Answer none(String note) {
    return new Answer(null, false, null, null, note);
  }
}
