package dev.switchback.format.cbf;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.text.LineReader;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The sections of a CBF file: optimise ⟨c,x⟩ + constant with x and Ax + b in products of cones. */
final class CbfFile {
  private static final int NEWEST_VERSION = 4;

  /** What a declared variable or row takes here and in the JSON, whatever the file's own size. */
  private static final long DECLARED_BYTES = 100;

  private static final List<String> KEYWORDS =
      List.of(
          "VER",
          "POWCONES",
          "POW*CONES",
          "OBJSENSE",
          "VAR",
          "INT",
          "CON",
          "OBJACOORD",
          "OBJBCOORD",
          "ACOORD",
          "BCOORD",
          "PSDVAR",
          "PSDCON",
          "OBJFCOORD",
          "FCOORD",
          "HCOORD",
          "DCOORD");

  final List<CbfCone> variableCones = new ArrayList<>();
  final List<CbfCone> rowCones = new ArrayList<>();
  final CbfMatrices matrices;
  final BitSet integers = new BitSet();
  boolean maximise;
  boolean sequence;
  double constant;
  double[] costs = {};
  double[] offsets = {};

  private final LineReader lines;
  private final LongConsumer memory;
  private final Set<String> seen = new HashSet<>();
  private final List<double[]> primalWeights = new ArrayList<>();
  private final List<double[]> dualWeights = new ArrayList<>();
  private final IntStream.Builder entryRows = IntStream.builder();
  private final IntStream.Builder entryColumns = IntStream.builder();
  private final DoubleStream.Builder entryValues = DoubleStream.builder();
  private String section = "";

  CbfFile(LineReader lines, LongConsumer memory) throws IOException {
    this.lines = lines;
    this.memory = memory;
    matrices = new CbfMatrices(lines, memory);
    for (List<String> words = next(); !words.isEmpty() && !sequence; words = next()) {
      String keyword = String.join(" ", words);
      if (!seen.add(keyword)) {
        throw lines.fault("the section %s comes a second time. Join the two.", keyword);
      }
      section = keyword;
      readSection();
    }
    if (!seen.contains("OBJSENSE") || variables() == 0) {
      throw Refusals.invalid(
          "The file has no %s. Add that section, or send the whole file.",
          variables() == 0 ? "variables under VAR" : "OBJSENSE");
    }
  }

  /** The scalar variables, and the entries of the matrix variables' triangles. */
  int variables() {
    return costs.length + matrices.entries();
  }

  /** A, which can be taken once. */
  Matrix matrix() {
    int[] rows = entryRows.build().toArray();
    int[] columns = entryColumns.build().toArray();
    long[] places = new long[rows.length];
    Arrays.setAll(places, k -> (long) rows[k] * costs.length + columns[k]);
    Arrays.sort(places);
    for (int k = 1; k < places.length; k++) {
      if (places[k] == places[k - 1]) {
        throw Refusals.invalid(
            "ACOORD gives row %d, variable %d twice, which CBF forbids. Keep one entry, or their sum.",
            places[k] / costs.length, places[k] % costs.length);
      }
    }
    return SparseMatrix.ofTriplets(
        offsets.length, variables(), rows, columns, entryValues.build().toArray());
  }

  private void readSection() throws IOException {
    switch (section) {
      case "VER" -> version();
      case "OBJSENSE" -> sense();
      case "POWCONES" -> weights(primalWeights);
      case "POW*CONES" -> weights(dualWeights);
      case "VAR" -> costs = new double[cones(variableCones)];
      case "CON" -> offsets = new double[cones(rowCones)];
      case "OBJACOORD" -> vector(costs, "VAR");
      case "OBJBCOORD" -> constant = lines.finite(line(1).get(0));
      case "ACOORD" -> entries();
      case "BCOORD" -> vector(offsets, "CON");
      case "CHANGE" -> sequence = true;
      case "INT" -> each(1, words -> integers.set(index(words.get(0), costs.length, "VAR")));
      case "PSDVAR" -> each(1, words -> matrices.declareVariable(words.get(0)));
      case "PSDCON" -> each(1, words -> matrices.declareInequality(words.get(0)));
      case "OBJFCOORD" -> each(4, words -> matrices.addCoefficient(CbfMatrices.OBJECTIVE, words));
      case "FCOORD" ->
          each(
              5,
              words ->
                  matrices.addCoefficient(
                      index(words.get(0), offsets.length, "CON"), words.subList(1, 5)));
      case "HCOORD" ->
          each(5, words -> matrices.addEntry(index(words.get(1), costs.length, "VAR"), words));
      case "DCOORD" -> each(4, words -> matrices.addEntry(SymmetricEntries.CONSTANT, words));
      default ->
          throw lines.fault(
              "%s stands where a section's keyword should. Check the count of the section above. %s",
              Spelling.quote(section), Spelling.suggest(section, KEYWORDS));
    }
  }

  /** Reads a count, and so many lines of this length. */
  private void each(int length, Consumer<List<String>> reader) throws IOException {
    for (long k = count(); k > 0; k--) {
      reader.accept(line(length));
    }
  }

  private void version() throws IOException {
    long version = count();
    if (version < 1 || version > NEWEST_VERSION) {
      throw lines.fault(
          "the file has version %d. Save it as CBF of version 1 to %d.", version, NEWEST_VERSION);
    }
  }

  private void sense() throws IOException {
    String word = line(1).get(0);
    maximise = word.equalsIgnoreCase("MAX");
    if (!maximise && !word.equalsIgnoreCase("MIN")) {
      throw lines.fault("OBJSENSE is %s. Write MIN or MAX.", Spelling.quote(word));
    }
  }

  private void weights(List<double[]> table) throws IOException {
    List<String> header = line(2);
    long listed = 0;
    for (long cone = lines.whole(header.get(0)); cone > 0; cone--) {
      DoubleStream.Builder builder = DoubleStream.builder();
      for (long k = count(); k > 0; k--) {
        builder.add(lines.finite(line(1).get(0)));
      }
      double[] weights = builder.build().toArray();
      double total = Vectors.sum(weights);
      if (!Arrays.stream(weights).allMatch(weight -> weight / total > 0) || !(total > 0)) {
        throw lines.fault("a power cone needs one or more weights, each above 0. Correct them.");
      }
      table.add(Arrays.stream(weights).map(weight -> weight / total).toArray());
      listed += weights.length;
    }
    checkTotal(lines.whole(header.get(1)), listed);
  }

  /** Reads a list of cones, and gives the sum of their sizes. */
  private int cones(List<CbfCone> cones) throws IOException {
    List<String> header = line(2);
    int total = size(header.get(0));
    memory.accept(DECLARED_BYTES * total);
    long listed = 0;
    for (long k = lines.whole(header.get(1)); k > 0; k--) {
      List<String> words = line(2);
      int size = size(words.get(1));
      cones.add(CbfCone.read(words.get(0), size, primalWeights, dualWeights, lines));
      listed += size;
    }
    checkTotal(total, listed);
    return total;
  }

  private void checkTotal(long declared, long listed) {
    if (declared != listed) {
      throw lines.fault(
          "%s declares %d entries, but its cones have %d. Make the two agree.",
          section, declared, listed);
    }
  }

  private void vector(double[] vector, String declaration) throws IOException {
    BitSet given = new BitSet();
    for (long k = count(); k > 0; k--) {
      List<String> words = line(2);
      int index = index(words.get(0), vector.length, declaration);
      if (given.get(index)) {
        throw lines.fault(
            "%s gives entry %d twice, which CBF forbids. Keep one, or their sum.", section, index);
      }
      given.set(index);
      vector[index] = lines.finite(words.get(1));
    }
  }

  private void entries() throws IOException {
    for (long k = count(); k > 0; k--) {
      List<String> words = line(3);
      entryRows.add(index(words.get(0), offsets.length, "CON"));
      entryColumns.add(index(words.get(1), costs.length, "VAR"));
      entryValues.add(lines.finite(words.get(2)));
    }
  }

  private int index(String word, int length, String declaration) {
    long index = lines.whole(word);
    if (index >= length) {
      throw lines.fault(
          "the index is %d, but %s has declared %d entries above this line. Count from 0.",
          index, declaration, length);
    }
    return (int) index;
  }

  private int size(String word) {
    long size = lines.whole(word);
    if (size > Integer.MAX_VALUE / 2) {
      throw Refusals.tooLarge(
          "Line %d: the size %d is past what any problem may have. Correct it.",
          lines.number(), size);
    }
    return (int) size;
  }

  private long count() throws IOException {
    return lines.whole(line(1).get(0));
  }

  private List<String> line(int length) throws IOException {
    List<String> words = next();
    if (words.isEmpty()) {
      throw lines.fault("the file ends inside %s. Send the whole file.", section);
    }
    if (words.size() != length) {
      throw lines.fault(
          "%s needs a line of %s here, but found %s. Check the section's count.",
          section, Words.count(length, "value"), Spelling.quote(String.join(" ", words)));
    }
    return words;
  }

  private List<String> next() throws IOException {
    return lines.nextWords('#');
  }
}
