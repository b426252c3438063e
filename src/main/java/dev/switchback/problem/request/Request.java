package dev.switchback.problem.request;

import dev.switchback.model.Model;
import dev.switchback.model.data.Loader;
import dev.switchback.problem.Memory;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.Variables;
import dev.switchback.solve.Problem;

/** A request whose shapes are settled and whose memory is known. Nothing in it is loaded. */
public final class Request {
  private final Model model;
  private final Settings settings;
  private final Memory memory;

  private Request(Model model, Settings settings, Memory memory) {
    this.model = model;
    this.settings = settings;
    this.memory = memory;
  }

  /** Records the faults that it finds, and throws them if they leave no model. */
  public static Request of(FieldValues problem, long documentBytes) {
    Reading reading = problem.node().reading();
    Variables variables = TermModel.variables(problem);
    Layout layout = new Layout(variables);
    Model model = TermModel.read(problem, layout, variables);
    Settings settings = Settings.read(problem, layout);
    if (model == null) {
      throw reading.faults().refusal();
    }
    Memory memory = settings.memory(model).plus(new Memory(documentBytes, 0));
    reading.checkMemory(memory);
    return new Request(model, settings, memory);
  }

  public Memory memory() {
    return memory;
  }

  /** Loads what has no fault, and throws the given faults with those that the numbers show. */
  public void findRemainingFaults(Faults faults) {
    try (Loader loader = new Loader()) {
      settings.load(model, loader, faults);
    }
  }

  /** The problem, which is valid until the loader is closed. */
  public Problem load(Loader loader) {
    return settings.load(model, loader, new Faults());
  }
}
