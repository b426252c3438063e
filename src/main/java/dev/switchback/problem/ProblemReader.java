package dev.switchback.problem;

import dev.switchback.Internal;
import dev.switchback.model.data.Loader;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.Encoding;
import dev.switchback.problem.json.JsonReader;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.request.ModelOutline;
import dev.switchback.problem.request.ProblemFields;
import dev.switchback.problem.request.Request;
import dev.switchback.problem.request.SavedCall;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.solve.Problem;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads problems and rounds from JSON. It is safe to share between threads. */
public final class ProblemReader {
  /** A problem with faults is still loaded, to find the rest of them, if it is this small. */
  private static final long TRIAL_BYTES = 100_000_000;

  private final SizeLimits limits;
  private final CompileBudget budget;

  public ProblemReader(SizeLimits limits) {
    this(limits, CompileBudget.DEFAULT);
  }

  @Internal
  public ProblemReader(SizeLimits limits, CompileBudget budget) {
    this.limits = limits;
    this.budget = budget;
  }

  /** The reader for a job that was accepted before. It compiles until it is done, or stopped. */
  @Internal
  public ProblemReader accepted(BooleanSupplier stopped) {
    return new ProblemReader(limits, budget.accepted(stopped));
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
    return read(json, datasets, null);
  }

  /** The same for the call of a saved model, whose fields have been joined with the model's. */
  @Internal
  public ProblemDraft read(byte[] json, Datasets datasets, @Nullable SavedCall call) {
    Reading reading = new Reading(limits, budget, datasets);
    JsonReader.Parsed parsed = JsonReader.parse(json, limits, reading.faults());
    FieldValues values = root(ProblemFields.FORM, parsed, reading);
    Request request = Request.of(values, parsed.heapBytes(), call);
    Faults faults = reading.faults();
    if (faults.any()) {
      try (request;
          Loader loader = new Loader()) {
        if (worthLoading(request.memory(), faults)) {
          request.load(loader, faults);
        }
        throw faults.refusal();
      }
    }
    return new ProblemDraft(
        values.get(ProblemFields.NAME),
        values.get(ProblemFields.CALLBACK),
        reading.datasetIds(),
        request,
        values.given(ProblemFields.MODEL));
  }

  /**
   * Checks a model that is to be saved, whose data may be incomplete.
   *
   * @throws ProblemException with every fault
   */
  @Internal
  public ModelOutline outline(byte[] json, Datasets datasets) {
    Reading reading = new Reading(limits, budget, datasets);
    return ModelOutline.of(
        root(ProblemFields.FORM, JsonReader.parse(json, limits, reading.faults()), reading));
  }

  /**
   * Reads one round of a study of the given problem.
   *
   * @param admit hears what the round's terms need before they are loaded, and may refuse
   * @throws ProblemException with every fault
   */
  public Round readRound(byte[] json, Problem problem, Datasets datasets, Consumer<Memory> admit) {
    Reading reading = new Reading(limits, budget, datasets);
    JsonReader.Parsed parsed = JsonReader.parse(json, limits, reading.faults());
    return RoundFields.build(
        root(RoundFields.FORM, parsed, reading), parsed.heapBytes(), problem, admit);
  }

  /** Whether to go on to the checks that need the data. */
  static boolean worthLoading(Memory memory, Faults faults) {
    return !faults.any()
        || (!faults.tooLarge() && !faults.full() && memory.totalBytes() <= TRIAL_BYTES);
  }

  private static FieldValues root(ObjectType form, JsonReader.Parsed parsed, Reading reading) {
    FieldValues values = form.read(new Node(parsed.root(), "", reading));
    if (values == null) {
      throw reading.faults().refusal();
    }
    return values;
  }
}
