package dev.switchback.problem;

import dev.switchback.problem.fault.Faults;
import dev.switchback.solve.Problem;
import java.util.function.Consumer;

/** Reads problems and rounds from JSON. It is safe to share between threads. */
public final class ProblemReader {
  /** A problem with faults is still loaded, to find the rest of them, if it is this small. */
  private static final long TRIAL_BYTES = 100_000_000;

  private final SizeLimits limits;

  public ProblemReader(SizeLimits limits) {
    this.limits = limits;
  }

  /** The same JSON as UTF-8 with no byte-order mark. */
  public static byte[] utf8(byte[] json) {
    return Encoding.toUtf8(json);
  }

  /**
   * Checks a problem's fields, shapes and size, and loads no data.
   *
   * @throws ProblemException with every fault
   */
  public ProblemDraft read(byte[] json, Datasets datasets) {
    Reading reading = new Reading(limits, datasets);
    JsonReader.Parsed parsed = JsonReader.parse(json, limits, reading.faults());
    Values values = root(ProblemForm.FORM, parsed, reading);
    Outline outline = new Outline(values, parsed.heapBytes());
    Faults faults = reading.faults();
    if (faults.any() && outline.hasVariables() && worthLoading(outline.memory(), faults)) {
      outline.build((problem, assembly) -> problem);
    }
    faults.throwIfAny();
    return new ProblemDraft(values.get(ProblemForm.NAME), reading.datasetIds(), outline);
  }

  /**
   * Reads one round of a study of the given problem.
   *
   * @param admit hears what the round's terms need before they are loaded, and may refuse
   * @throws ProblemException with every fault
   */
  public Round readRound(byte[] json, Problem problem, Datasets datasets, Consumer<Memory> admit) {
    Reading reading = new Reading(limits, datasets);
    JsonReader.Parsed parsed = JsonReader.parse(json, limits, reading.faults());
    return RoundForm.build(
        root(RoundForm.FORM, parsed, reading), parsed.heapBytes(), problem, admit);
  }

  /** Whether to go on to the checks that need the data. */
  static boolean worthLoading(Memory memory, Faults faults) {
    return !faults.any()
        || (!faults.tooLarge() && !faults.full() && memory.totalBytes() <= TRIAL_BYTES);
  }

  private static Values root(Form form, JsonReader.Parsed parsed, Reading reading) {
    Values values = form.read(new Node(parsed.root(), "", reading));
    if (values == null) {
      throw reading.faults().refusal();
    }
    return values;
  }
}
