package dev.switchback.page;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.web.ApiException;
import dev.switchback.web.Bodies;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.ProblemBody;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Draws problems for the page, with the solver's own functions. */
@RestController
@Tag(name = "Problems")
class SketchController {
  /** Beyond this, the window's own arithmetic could overflow. */
  private static final double FARTHEST = 1e100;

  private final Bodies bodies;
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final MemoryBudget budget;

  SketchController(
      Bodies bodies, ProblemReader reader, DatasetAccess datasets, MemoryBudget budget) {
    this.bodies = bodies;
    this.reader = reader;
    this.datasets = datasets;
    this.budget = budget;
  }

  @PostMapping("/api/v1/problems/sketch")
  @Operation(operationId = "sketchProblem", summary = "Draw a problem in two variables")
  @RequestBody(
      required = true,
      content =
          @Content(
              mediaType = "application/json",
              schema = @Schema(ref = ProblemBody.SCHEMA),
              examples = @ExampleObject(name = "depot", ref = "#/components/examples/depot")))
  Sketch sketch(
      Tenant tenant,
      @Parameter(
              description =
                  "Points to show, as x,y,x,y and so on. The lowest level runs through the first")
          @RequestParam(defaultValue = "0,0")
          List<Double> around,
      HttpServletRequest request) {
    if (around.isEmpty()
        || around.size() % 2 != 0
        || !around.stream().allMatch(v -> v != null && Math.abs(v) < FARTHEST)) {
      throw ApiException.invalid(
          "", "The parameter around takes pairs of numbers below 1e100, such as 0,0,4,3.");
    }
    ProblemDraft draft = reader.read(bodies.read(request), datasets.of(tenant));
    try (draft;
        var lease = budget.reserve(draft.memory());
        OpenProblem opened = draft.openUnplanned()) {
      if (opened.isStaged()) {
        throw ApiException.invalid(
            "/model", "Priorities and ratios cannot be drawn. Keep one convex objective.");
      }
      return draw(opened.problem().program(), around.stream().mapToDouble(v -> v).toArray());
    }
  }

  private static Sketch draw(Program program, double[] around) {
    if (program.dimension() != 2) {
      throw ApiException.invalid(
          "/variables",
          "The problem has " + program.dimension() + " variables. Only two can be drawn.");
    }
    try {
      Sketch sketch = new Sketcher(program, around).sketch();
      if (!(Vectors.maxAbs(sketch.window().corners()) < FARTHEST * FARTHEST)) {
        throw ApiException.invalid("", "The data lies too far out to draw. Rescale it.");
      }
      return sketch;
    } catch (Polygon.OutOfTime late) {
      throw ApiException.tooLarge("The constraints take too long to draw. Use fewer rows.");
    }
  }
}
