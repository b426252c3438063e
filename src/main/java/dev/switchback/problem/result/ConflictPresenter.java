package dev.switchback.problem.result;

import dev.switchback.model.report.Presentation;
import dev.switchback.solve.Result;
import dev.switchback.solve.ResultDraft;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites a proof of infeasibility in terms of the user's own constraints and variables. */
final class ConflictPresenter {
  private final Presentation presentation;
  private final Result solved;
  private final List<Result.Conflict> rows;
  private final List<Result.ConflictBound> bounds;
  private final Map<String, Integer> indices = new HashMap<>();

  ConflictPresenter(Presentation presentation, Result solved, List<Result.Conflict> rows) {
    this.presentation = presentation;
    this.solved = solved;
    this.rows = rows;
    bounds = Objects.requireNonNullElse(solved.conflictBounds(), List.of());
    solved.constraints().forEach(constraint -> indices.put(constraint.name(), indices.size()));
  }

  /** The draft already holds the user's constraints and variables. */
  void writeTo(ResultDraft result) {
    List<Result.FarkasMultipliers> proof = solved.farkas();
    double[] @Nullable [] rates = proof == null ? null : rates();
    Map<String, Integer> places = new HashMap<>();
    result.constraints.forEach(constraint -> places.put(constraint.name(), places.size()));
    List<Result.Conflict> conflict = new ArrayList<>();
    for (Presentation.Entry entry : entries()) {
      double[] own =
          rates == null ? null : rates[Objects.requireNonNull(places.get(entry.constraint()))];
      Double by = own == null ? null : Presenter.finite(1 / Math.abs(own[entry.row()]));
      conflict.add(new Result.Conflict(entry.constraint(), entry.row(), entry.label(), by));
    }
    result.conflict = conflict;
    if (proof != null && conflict.isEmpty()) {
      result.warnings.add(
          "No constraint takes part in the conflict: a function such as log or sqrt is defined nowhere within the bounds.");
    }
    if (proof != null) {
      result.farkas = farkas(proof, result.constraints);
      result.conflictBounds = declared(result.x.length, result.variables);
    }
  }

  private List<Presentation.Entry> entries() {
    Stream<Presentation.Entry> ofRows =
        rows.stream().flatMap(row -> presentation.entries(index(row), row.row()).stream());
    return Stream.concat(ofRows, presentation.bounds(ofVariables(this::multiplier)).stream())
        .distinct()
        .toList();
  }

  private List<Result.FarkasMultipliers> farkas(
      List<Result.FarkasMultipliers> proof, List<Result.ConstraintReport> constraints) {
    double[] @Nullable [] multipliers =
        presentation.multipliers(
            proof.stream().map(Result.FarkasMultipliers::multipliers).toArray(double[][]::new),
            ofVariables(this::multiplier),
            ofTotal(this::multiplier));
    List<Result.FarkasMultipliers> farkas = new ArrayList<>();
    for (Result.ConstraintReport constraint : constraints) {
      int cone = presentation.coneOf(farkas.size());
      farkas.add(
          new Result.FarkasMultipliers(
              constraint.name(),
              multipliers[farkas.size()],
              cone < 0 ? null : proof.get(cone).duals(),
              constraint.labels()));
    }
    return farkas;
  }

  /** ±1/loosenBy for each of the user's entries. It changes units just as a multiplier does. */
  private double[] @Nullable [] rates() {
    List<Result.FarkasMultipliers> proof = Objects.requireNonNull(solved.farkas());
    double[][] ofRows = new double[proof.size()][];
    for (int k = 0; k < ofRows.length; k++) {
      double[] y = proof.get(k).multipliers();
      ofRows[k] = y == null ? null : y.clone();
    }
    for (Result.Conflict row : rows) {
      double[] own = ofRows[index(row)];
      if (own != null) {
        own[row.row()] = rate(own[row.row()], row.loosenBy());
      }
    }
    ToDoubleFunction<Result.ConflictBound> rate = each -> rate(each.multiplier(), each.loosenBy());
    return presentation.multipliers(ofRows, ofVariables(rate), ofTotal(rate));
  }

  private static double rate(double multiplier, @Nullable Double loosenBy) {
    return loosenBy == null ? 0 : Math.copySign(1 / loosenBy, multiplier);
  }

  private double multiplier(Result.ConflictBound bound) {
    return bound.multiplier();
  }

  private double[] ofVariables(ToDoubleFunction<Result.ConflictBound> figure) {
    double[] figures = new double[solved.x().length];
    for (Result.ConflictBound bound : bounds) {
      Integer variable = bound.variable();
      if (variable != null) {
        figures[variable] = figure.applyAsDouble(bound);
      }
    }
    return figures;
  }

  private @Nullable Double ofTotal(ToDoubleFunction<Result.ConflictBound> figure) {
    return bounds.stream()
        .filter(bound -> bound.side() == Result.Side.TOTAL)
        .map(figure::applyAsDouble)
        .findFirst()
        .orElse(null);
  }

  /** The bounds of the user's own variables, under their names. */
  private List<Result.ConflictBound> declared(int count, @Nullable List<String> names) {
    List<Result.ConflictBound> own = new ArrayList<>();
    for (Result.ConflictBound bound : bounds) {
      Integer j = bound.variable();
      if (j != null && j < count) {
        String name = names == null ? bound.name() : names.get(j);
        own.add(
            new Result.ConflictBound(
                name, j, bound.side(), bound.bound(), bound.multiplier(), bound.loosenBy()));
      }
    }
    return own;
  }

  private int index(Result.Conflict row) {
    return Objects.requireNonNull(indices.get(row.name()));
  }
}
