package dev.switchback.format.cbf;

import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.text.TextFile;
import dev.switchback.linalg.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Writes a CBF file in the problem language, with one sparse constraint for each kind of cone. */
public final class CbfConverter {
  private final CbfFile file;
  private final ConeReducer reducer;
  private final BitSet nonNegative = new BitSet();
  private final BitSet nonPositive = new BitSet();

  private CbfConverter(CbfFile file, LongConsumer memory) {
    this.file = file;
    reducer = new ConeReducer(file.variables(), memory);
  }

  /**
   * The problem; nothing if the file does not open with the keyword VER, as CBF does.
   *
   * @param memory hears of heap that the file's own size does not show, and may refuse it
   */
  public static Optional<ObjectNode> convert(
      InputStream file, @Nullable Charset encoding, LongConsumer memory) throws IOException {
    try (SpooledInput spool = new SpooledInput(file)) {
      Signatures.refuseBinary(spool.head());
      return TextFile.read(
          spool,
          encoding,
          text ->
              text.lines().nextWords('#').equals(List.of("VER"))
                  ? Optional.of(new CbfConverter(new CbfFile(text.lines(), memory), memory).write())
                  : Optional.empty());
    }
  }

  private ObjectNode write() {
    reduceVariables();
    Matrix matrix = file.matrix();
    int first = 0;
    for (CbfCone cone : file.rowCones) {
      reducer.add(cone, rows(first, cone, i -> row(matrix, i)));
      first += cone.size();
    }
    int count = reducer.variables();
    ObjectNode problem = JsonNodeFactory.instance.objectNode();
    problem.put("description", description()).put("variables", count);
    if (!file.integers.isEmpty()) {
      problem.putPOJO("integers", file.integers.stream().toArray());
    }
    problem
        .putArray("objective")
        .addObject()
        .put("type", "linear")
        .putPOJO("c", Arrays.stream(costs(count)).map(this::minimised).toArray())
        .put("constant", minimised(file.constant));
    problem
        .putArray("constraints")
        .addAll(reducer.constraints())
        .addAll(file.matrices.constraints(file.costs.length, count));
    ObjectNode box = problem.putObject("domain").put("type", "box");
    putZeros(box, "lower", nonNegative);
    putZeros(box, "upper", nonPositive);
    return problem;
  }

  private AffineRow row(Matrix matrix, int i) {
    return AffineRow.sum(
        List.of(AffineRow.of(matrix, i, file.offsets[i]), file.matrices.row(i, file.costs.length)));
  }

  private double[] costs(int count) {
    double[] costs = Arrays.copyOf(file.costs, count);
    AffineRow ofMatrices = file.matrices.row(CbfMatrices.OBJECTIVE, file.costs.length);
    for (int k = 0; k < ofMatrices.columns().length; k++) {
      costs[ofMatrices.columns()[k]] = ofMatrices.values()[k];
    }
    return costs;
  }

  /** Linear cones on variables become bounds. */
  private void reduceVariables() {
    int first = 0;
    for (CbfCone cone : file.variableCones) {
      int end = first + cone.size();
      switch (cone.kind()) {
        case FREE -> {}
        case NONNEGATIVE, NONPOSITIVE, ZERO -> {
          nonNegative.set(first, end, cone.kind() != CbfCone.Kind.NONPOSITIVE);
          nonPositive.set(first, end, cone.kind() != CbfCone.Kind.NONNEGATIVE);
        }
        default -> reducer.add(cone, rows(first, cone, AffineRow::variable));
      }
      first = end;
    }
  }

  private static List<AffineRow> rows(int first, CbfCone cone, IntFunction<AffineRow> row) {
    return IntStream.range(first, first + cone.size()).mapToObj(row).toList();
  }

  private void putZeros(ObjectNode box, String field, BitSet bounded) {
    if (!bounded.isEmpty()) {
      ArrayNode bounds = box.putArray(field);
      for (int j = 0; j < reducer.variables(); j++) {
        bounds.add(bounded.get(j) ? Integer.valueOf(0) : null);
      }
    }
  }

  private double minimised(double value) {
    return file.maximise ? 0.0 - value : value;
  }

  private String description() {
    StringBuilder text = new StringBuilder("Converted from CBF.");
    if (file.maximise) {
      text.append(
          " The file maximises, so its objective is negated here: the maximum is minus the result's objective.");
    }
    if (file.matrices.entries() > 0) {
      text.append(
          " Each matrix variable's lower triangle, by columns, follows the %s scalar variables."
              .formatted(file.costs.length));
    }
    if (reducer.variables() > file.variables()) {
      text.append(
          " The first %s variables are the file's. The rest were added to express its cones."
              .formatted(file.variables()));
    }
    if (file.sequence) {
      text.append(" The file holds a sequence of problems, and this is the one before CHANGE.");
    }
    return text.toString();
  }
}
