package dev.switchback.format.sdpa;

import dev.switchback.format.cbf.SymmetricEntries;
import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Writes SDPA's primal, minimise ⟨c,x⟩ with Σ x_i·F_i − F_0 ⪰ 0, in the problem language. */
public final class SdpaConverter {
  /** The first line counts the variables, and may name that count, as in "3 = mDIM". */
  private static final Pattern OPENING = Pattern.compile("\\+?\\d+\\s*([=*\"(:].*|mDIM.*)?");

  private static final Pattern PUNCTUATION = Pattern.compile("[,(){}]");
  private static final Pattern NUMBER = Pattern.compile("[-+−]?\\.?\\d.*");

  private final LineReader lines;
  private final List<SymmetricEntries> blocks = new ArrayList<>();
  private final TreeSet<Integer> integers = new TreeSet<>();
  private double[] costs = {};
  private boolean listingIntegers;

  private SdpaConverter(LineReader lines) {
    this.lines = lines;
  }

  /**
   * The problem; nothing unless the first line after the comments is a count.
   *
   * @param memory hears of heap that the file's own size does not show, and may refuse it
   */
  public static Optional<ObjectNode> convert(
      InputStream file, @Nullable Charset encoding, LongConsumer memory) throws IOException {
    try (SpooledInput spool = new SpooledInput(file)) {
      Signatures.refuseBinary(spool.head());
      return TextFile.read(spool, encoding, text -> new SdpaConverter(text.lines()).read(memory));
    }
  }

  private Optional<ObjectNode> read(LongConsumer memory) throws IOException {
    String first = next();
    if (first == null || !OPENING.matcher(first).matches()) {
      return Optional.empty();
    }
    long variables = count(first.replaceFirst("^\\+?(\\d+).*", "$1"), "variable");
    long count = count(numbers(1, "the number of blocks").get(0), "block");
    for (String word : numbers(count, "the blocks' sizes")) {
      boolean diagonal = word.startsWith("-");
      long order = count(diagonal ? word.substring(1) : word, "row in each block");
      blocks.add(new SymmetricEntries(order, diagonal, memory));
    }
    costs = numbers(variables, "the costs").stream().mapToDouble(lines::finite).toArray();
    for (String line = next(); line != null; line = next()) {
      entry(line);
    }
    return Optional.of(write());
  }

  private long count(String word, String thing) {
    long count = whole(word);
    if (count == 0) {
      throw lines.fault("the count is 0, but a problem needs at least one %s. Correct it.", thing);
    }
    return count;
  }

  private long whole(String word) {
    return lines.whole(word.startsWith("+") ? word.substring(1) : word);
  }

  /** So many numbers, from one or more lines. What follows a line's numbers is a remark. */
  private List<String> numbers(long count, String what) throws IOException {
    List<String> numbers = new ArrayList<>();
    while (numbers.size() < count) {
      String line = next();
      if (line == null) {
        throw lines.fault("the file ends inside %s. Send the whole file.", what);
      }
      numbers.addAll(leadingNumbers(PUNCTUATION.matcher(line).replaceAll(" ")));
    }
    if (numbers.size() > count) {
      throw lines.fault(
          "%s should be %s, but this line makes it %d. Check the counts at the top of the file.",
          what, Words.count(count, "number"), numbers.size());
    }
    return numbers;
  }

  private static List<String> leadingNumbers(String line) {
    return LineReader.words(line.replace("=", " = ")).stream()
        .takeWhile(word -> NUMBER.matcher(word).matches())
        .toList();
  }

  private void entry(String line) {
    List<String> words = leadingNumbers(line);
    if (words.size() != 5) {
      throw lines.fault(
          "an entry needs a matrix, a block, a row, a column and a value, but found %s. Save the problem in SDPA's sparse format, .dat-s.",
          Spelling.quote(line));
    }
    int matrix = index(words.get(0), 0, costs.length, "matrix");
    SymmetricEntries block = blocks.get(index(words.get(1), 1, blocks.size(), "block") - 1);
    int i = index(words.get(2), 1, block.order(), "row");
    int j = index(words.get(3), 1, block.order(), "column");
    if (block.diagonal() && i != j) {
      throw lines.fault(
          "the entry (%d, %d) lies off the diagonal, but the block's negative size makes it diagonal. Correct one of the two.",
          i, j);
    }
    double value = lines.finite(words.get(4));
    if (!(matrix == 0
        ? block.put(SymmetricEntries.CONSTANT, i - 1, j - 1, 0.0 - value)
        : block.put(matrix - 1, i - 1, j - 1, value))) {
      throw lines.fault(
          "the entry (%d, %d) or its mirror was given before. Give one triangle, and each entry once.",
          i, j);
    }
  }

  private int index(String word, int least, int most, String what) {
    long index = whole(word);
    if (index < least || index > most) {
      throw lines.fault(
          "the %s is %d, but it must be from %d to %d. Correct it, or the counts at the top of the file.",
          what, index, least, most);
    }
    return (int) index;
  }

  /** The next line that is no comment. */
  private @Nullable String next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = String.join(" ", LineReader.words(line));
      if (text.startsWith("*")) {
        extension(text.substring(1).strip());
      } else if (!text.isEmpty() && !text.startsWith("\"") && !LineReader.isFence(text)) {
        return text;
      }
    }
    return null;
  }

  /** SCIP-SDP writes further conditions as comments after the entries. */
  private void extension(String comment) {
    if (costs.length == 0) {
      return;
    }
    if (comment.matches("RANK1\\*?")) {
      throw lines.fault(
          "RANK1 asks for blocks of rank one, which is not convex. Remove the section to solve the relaxation.");
    }
    if (listingIntegers && comment.matches("\\d+")) {
      integers.add(index(comment, 1, costs.length, "integer variable") - 1);
    }
    listingIntegers |= comment.matches("INTEGER\\*?");
  }

  private ObjectNode write() {
    ObjectNode problem = JsonNodeFactory.instance.objectNode();
    problem
        .put(
            "description",
            "Converted from SDPA: minimise c·x with Σ x_i·F_i − F_0 semidefinite. The constraints' duals are the blocks of SDPA's Y.")
        .put("variables", costs.length);
    problem.putArray("objective").addObject().put("type", "linear").putPOJO("c", costs);
    ArrayNode constraints = problem.putArray("constraints");
    for (int k = 0; k < blocks.size(); k++) {
      constraints.add(blocks.get(k).constraint("block " + (k + 1), costs.length));
    }
    if (!integers.isEmpty()) {
      integers.forEach(problem.putArray("integers")::add);
    }
    return problem;
  }
}
