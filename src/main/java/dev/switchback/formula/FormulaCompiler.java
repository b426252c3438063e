package dev.switchback.formula;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.compile.KnownBounds;
import dev.switchback.formula.compile.Stages;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.evaluate.Catalog;
import dev.switchback.formula.evaluate.Inputs;
import dev.switchback.formula.evaluate.Interpreter;
import dev.switchback.formula.evaluate.Memo;
import dev.switchback.formula.evaluate.RequestData;
import dev.switchback.formula.expression.BoundSigns;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Parser;
import dev.switchback.formula.syntax.Statement;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.model.Model;
import dev.switchback.model.Objectives;
import dev.switchback.model.Signature;
import dev.switchback.model.data.DataValue;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the text of a model into a family of models, one for each setting of its parameters. */
public final class FormulaCompiler implements Formulation {
  private final FormulaInput input;
  private final Workspace workspace;
  private Interpreter.Context context;
  private final Memo memo = new Memo();

  /** The forms that the runs of a sweep share. One goes once the memo has let its expression go. */
  private final Map<Expression, LinearForm> forms = new WeakHashMap<>();

  private Map<String, Double> parameters;
  private boolean compiled;
  private double resultBytes;
  private @Nullable Objectives objectives;

  /** A function that a model may call, as the reference lists it. */
  public record FunctionInfo(
      String name, String signature, String group, String curvature, String summary) {}

  private FormulaCompiler(FormulaInput input, List<Statement> statements) {
    this.input = input;
    workspace = new Workspace(input.limits(), input.budget());
    context =
        new Interpreter.Context(
            statements, new RequestData(input.data(), input.datasets(), workspace), workspace);
    parameters = context.data().numbers();
  }

  /**
   * Parses the text. Faults of meaning come with the first model.
   *
   * @throws ProblemException with every fault of syntax
   */
  public static Formulation compile(FormulaInput input) {
    List<FormulaException> faults = new ArrayList<>();
    List<Statement> statements = List.of();
    try {
      statements = Parser.parse(input.text(), faults);
    } catch (FormulaException e) {
      faults.add(e);
    }
    if (!faults.isEmpty()) {
      throw refusal(faults);
    }
    return new FormulaCompiler(input, statements);
  }

  public static List<FunctionInfo> functions() {
    List<FunctionInfo> all = new ArrayList<>();
    Catalog.GROUPS.forEach(
        (group, functions) ->
            functions.forEach(
                f ->
                    all.add(
                        new FunctionInfo(
                            f.name(), f.signature(), group, f.curvature(), f.summary()))));
    return all;
  }

  @Override
  public Signature signature() {
    return Inputs.of(context.statements());
  }

  @Override
  public void use(Map<String, DataValue> data, Datasets datasets) {
    context =
        new Interpreter.Context(
            context.statements(), context.data().with(data, datasets), workspace);
    parameters = context.data().numbers();
  }

  /** A parameter without a value of its own is NaN. */
  @Override
  public Map<String, Double> parameters() {
    if (compiled) {
      workspace.startPass();
    }
    Interpreter checked = metered(() -> Interpreter.check(context, memo, parameters));
    refuseTooLarge(checked);
    Map<String, Double> all = new LinkedHashMap<>(checked.parameters());
    context.statements().stream()
        .filter(Statement.Parameter.class::isInstance)
        .forEach(each -> all.putIfAbsent(((Statement.Parameter) each).name().name(), Double.NaN));
    parameters.forEach(all::putIfAbsent);
    return all;
  }

  @Override
  public Model model(Map<String, Double> replaced) {
    return metered(() -> compileRun(replaced));
  }

  private Model compileRun(Map<String, Double> replaced) {
    workspace.forgetKept();
    Map<String, Double> numbers = new HashMap<>(parameters);
    numbers.putAll(replaced);
    if (compiled) {
      workspace.startPass();
    }
    compiled = true;
    memo.startRun();
    Interpreter.Context run = context;
    Interpreter checked = check(numbers);
    if (!checked.faults().isEmpty()) {
      throw refusal(checked.faults());
    } else if (checked.variables().isEmpty()) {
      throw Origin.inModel(1, 1)
          .refuse("The model has no variable. Declare one, as in `variable x[3] >= 0`.");
    }
    resultBytes = Math.max(checked.resultBytes(), rehearse(checked, numbers));
    boolean staged = Stages.areNeeded(checked);
    if (staged && (input.mirrorDescent() || input.sensitivity())) {
      throw refusal(
          List.of(
              fault(
                  checked.goals().get(checked.goals().size() - 1).value().span(),
                  "Priorities and ratios take several solves, %s.",
                  input.sensitivity()
                      ? "and ranges belong to one linear program. Leave out \"sensitivity\""
                      : "each with a proved bound, which the switching methods do not promise. Leave out \"method\" and \"reference\"")));
    }
    Map<Expression, LinearForm> shared = input.repeated() || staged ? forms : new HashMap<>();
    return loading(
        () -> {
          Stages stages =
              new Stages(
                  checked,
                  input.sensitivity(),
                  () -> canonicalizer(shared),
                  x -> {
                    workspace.startPass();
                    return checked.at(x, run, memo.branch(), numbers);
                  },
                  stage -> () -> metered(() -> loading(() -> workspace.again(stage))));
          Model model = stages.first();
          objectives = staged ? stages : null;
          workspace.endCompilation();
          return model;
        });
  }

  private Canonicalizer canonicalizer(Map<Expression, LinearForm> shared) {
    Canonicalizer model = new Canonicalizer(workspace, input.mirrorDescent(), shared);
    if (input.level()) {
      model.avoidMatrixCones();
    }
    return model;
  }

  /** By the rules alone, and again with the variables' bounds if that leaves something unproved. */
  private Interpreter check(Map<String, Double> numbers) {
    Interpreter byRules = Interpreter.check(context, memo, numbers);
    BoundSigns bounds = KnownBounds.of(byRules, workspace).orElse(null);
    if (bounds == null) {
      return byRules;
    }
    workspace.forgetKept();
    return Interpreter.check(context, memo, numbers, bounds);
  }

  @Override
  public @Nullable Objectives objectives() {
    return objectives;
  }

  /**
   * The size of a result whose outputs get their shapes only at an answer, from a trial at the
   * point 1. A shape seldom depends on the point, and the real answer is checked too.
   */
  private double rehearse(Interpreter checked, Map<String, Double> numbers) {
    if (workspace.isRemote()
        || checked.outputs().values().stream().allMatch(Operand.class::isInstance)) {
      return 0;
    }
    int size = checked.variables().stream().mapToInt(variable -> variable.size()).sum();
    workspace.forgetKept();
    Interpreter trial = checked.at(Vectors.filled(size, 1), context, memo.branch(), numbers);
    refuseTooLarge(trial);
    return trial.resultBytes();
  }

  private static void refuseTooLarge(Interpreter run) {
    List<FormulaException> large =
        run.faults().stream()
            .filter(fault -> fault.kind() == ProblemException.Kind.TOO_LARGE)
            .limit(1)
            .toList();
    if (!large.isEmpty()) {
      throw refusal(large);
    }
  }

  @Override
  public void limit(CompileBudget budget) {
    workspace.meter().restart(budget);
  }

  @Override
  public <T> T metered(Supplier<T> work) {
    return workspace.meter().run(work);
  }

  @Override
  public double resultBytes() {
    return resultBytes;
  }

  @Override
  public Origin largestStatement() {
    return workspace
        .largestStatement()
        .map(span -> Origin.inModel(span.line(), span.column()))
        .orElse(Origin.inModel(1, 1));
  }

  /**
   * Runs work that loads a model. Data that formulas compute is made only then, and may be at
   * fault.
   */
  public static <T> T loading(Supplier<T> work) {
    try {
      return work.get();
    } catch (FormulaException e) {
      throw refusal(List.of(e));
    }
  }

  private static ProblemException refusal(List<FormulaException> faults) {
    boolean large =
        faults.stream().anyMatch(fault -> fault.kind() == ProblemException.Kind.TOO_LARGE);
    return new ProblemException(
        large ? ProblemException.Kind.TOO_LARGE : ProblemException.Kind.INVALID,
        faults.stream().map(FormulaException::toFault).distinct().toList());
  }

  @Override
  public Memory memory() {
    return workspace.memory();
  }

  @Override
  public void close() {
    workspace.close();
  }
}
