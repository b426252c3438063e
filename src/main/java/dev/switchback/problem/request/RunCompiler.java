package dev.switchback.problem.request;

import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.model.Model;
import dev.switchback.model.data.DataValue;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.json.Node;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compiles each run of a request with its own data, and names the input that is at fault. */
final class RunCompiler implements AutoCloseable {
  private final Compilation compilation;
  private final Map<String, DataValue> data;
  private final Sweep sweep;
  private final Datasets datasets;
  private final CompileBudget budget;
  private final @Nullable SavedCall call;
  private @Nullable Memory keptAs;
  private boolean closed;

  /** An input that replaces another value, at its place in the request. */
  private record Replacement(String pointer, ModelInput given, ModelInput usual) {
    boolean differs() {
      return usual.kind() != null && !given.equals(usual);
    }
  }

  RunCompiler(FormulaInput input, Node written, Sweep sweep, @Nullable SavedCall call) {
    this.sweep = sweep;
    this.call = call;
    datasets = input.datasets();
    compilation = Compilation.of(input, call == null ? null : call.cache());
    data = call == null ? input.data() : compilation.share(input.data(), written);
    budget = input.budget();
    formulation().limit(budget);
    formulation().use(data(sweep.at(0)), datasets);
  }

  PatternMemo patterns() {
    return compilation.patterns();
  }

  Formulation formulation() {
    return compilation.formulation();
  }

  /** From here on the request is a job, whose compiling ends only with a cancellation. */
  void accept(BooleanSupplier cancelled) {
    formulation().limit(budget.accepted(cancelled));
  }

  Model model(Map<String, Double> run) {
    formulation().use(data(run), datasets);
    return explaining(run, () -> formulation().model(sweep.parameters(run)));
  }

  private Map<String, DataValue> data(Map<String, Double> run) {
    Map<String, DataValue> all = new LinkedHashMap<>(data);
    all.putAll(sweep.data(run));
    return all;
  }

  /** Does a step of one run. A fault gains the run's name, and those of the inputs behind it. */
  <T> T explaining(Map<String, Double> run, Supplier<T> step) {
    try {
      return Sweep.naming(run, () -> formulation().metered(step));
    } catch (ProblemException refusal) {
      Collection<Replacement> replaced = replacements(run);
      throw new ProblemException(
          refusal.kind(), refusal.faults().stream().map(fault -> blame(fault, replaced)).toList());
    }
  }

  private Collection<Replacement> replacements(Map<String, Double> run) {
    Map<String, Replacement> replaced = new LinkedHashMap<>();
    for (ModelInput usual : call == null ? List.<ModelInput>of() : call.replaced()) {
      String name = usual.name();
      replaced.put(name, new Replacement("/data/" + name, describe(name, data), usual));
    }
    Map<String, DataValue> own = sweep.data(run);
    for (String name : own.keySet()) {
      String pointer = "/cases/" + Sweep.caseOf(run) + "/" + name;
      replaced.put(name, new Replacement(pointer, describe(name, own), describe(name, data)));
    }
    return replaced.values();
  }

  private ModelInput describe(String name, Map<String, DataValue> among) {
    DataValue value = among.get(name);
    return value == null ? ModelInput.unknown(name, true) : ModelInput.of(name, value, datasets);
  }

  /** Of the inputs that the fault's line depends on, those whose form has changed come first. */
  private Fault blame(Fault fault, Collection<Replacement> replaced) {
    Integer line = fault.line();
    if (line == null || replaced.isEmpty()) {
      return fault;
    }
    Set<String> used = formulation().signature().inputsOf(line);
    List<Replacement> suspects =
        replaced.stream().filter(each -> used.contains(each.given().name())).toList();
    if (suspects.stream().anyMatch(Replacement::differs)) {
      suspects = suspects.stream().filter(Replacement::differs).toList();
    }
    if (suspects.isEmpty()) {
      return fault;
    }
    String names =
        suspects.stream()
            .map(
                each ->
                    Spelling.quote(each.given().name())
                        + (each.differs() && !each.given().form().equals(each.usual().form())
                            ? " (%s, in place of %s)"
                                .formatted(each.given().form(), each.usual().form())
                            : ""))
            .collect(Collectors.joining(" or "));
    return new Fault(
        suspects.get(0).pointer(),
        "The input %s does not fit the model. %s".formatted(names, fault.detail()),
        line,
        fault.column());
  }

  /** Lets a saved model's next call have the compilation, once this request is closed. */
  void keep(Memory memory) {
    keptAs = memory;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (call != null && keptAs != null) {
      call.cache().put(compilation, keptAs.plus(new Memory(patterns().heapBytes(), 0)));
    } else {
      compilation.close();
    }
  }
}
