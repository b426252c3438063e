package dev.switchback.model;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Origin;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A family of models, one for each setting of its parameters. It owns whatever data its models
 * share, until it is closed. It serves one thread at a time.
 */
public interface Formulation extends AutoCloseable {

  Signature signature();

  /**
   * Replaces all the data, for the models that follow. They share with the last model whatever
   * depends only on values that are the same objects as before.
   */
  void use(Map<String, DataValue> data, Datasets datasets);

  /** The parameters that a sweep may vary, with the values that they have otherwise. */
  Map<String, Double> parameters();

  /**
   * The model with some parameters replaced. Where data does not depend on them, each call gives
   * the same {@link MatrixSource} object, so that a sweep loads it once.
   *
   * @throws ProblemException if the model has a fault with these values
   */
  Model model(Map<String, Double> replaced);

  /** Sets the budget for all the compiling and loading that follows. */
  void limit(CompileBudget budget);

  /** Runs work that loads a model, against the budget. Data that formulas compute is made then. */
  <T> T metered(Supplier<T> work);

  /** The objectives of the last model, if they take several solves. It has only the first. */
  @Nullable Objectives objectives();

  /** The heap that the last model's result takes. */
  double resultBytes();

  /** The statement of the last model that needs the most memory. */
  Origin largestStatement();

  /** What it holds, or loads for outputs, beyond the matrices that its models name. */
  Memory memory();

  @Override
  void close();
}
