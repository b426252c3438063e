package dev.switchback.job;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.callback.Callbacks;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.Validation;
import dev.switchback.web.Bodies;
import dev.switchback.web.ModelBody;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** A submission's checks, without the job. */
@RestController
@Tag(name = "Problems")
class ValidationController {
  private final Bodies bodies;
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final ProblemChecker checker;
  private final Callbacks callbacks;

  ValidationController(
      Bodies bodies,
      ProblemReader reader,
      DatasetAccess datasets,
      ProblemChecker checker,
      Callbacks callbacks) {
    this.callbacks = callbacks;
    this.bodies = bodies;
    this.reader = reader;
    this.datasets = datasets;
    this.checker = checker;
  }

  @PostMapping("/api/v1/problems/validate")
  @ModelBody
  @Operation(
      operationId = "validateProblem",
      summary = "Check a problem and see its method, constants, steps and memory, without solving")
  Validation validate(Tenant tenant, HttpServletRequest request) {
    try (Posted posted = ProblemForm.read(bodies, datasets, tenant, request)) {
      try (ProblemDraft draft = reader.read(posted.json(), datasets.of(tenant))) {
        callbacks.check(tenant, draft.callback());
        return checker.inspect(draft, OpenProblem::validation);
      }
    }
  }
}
