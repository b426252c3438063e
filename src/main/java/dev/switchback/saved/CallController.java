package dev.switchback.saved;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.Posted;
import dev.switchback.job.ProblemForm;
import dev.switchback.job.Submission;
import dev.switchback.job.Submissions;
import dev.switchback.job.state.Job;
import dev.switchback.problem.PackedJson;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.Spelling;
import dev.switchback.solve.Result;
import dev.switchback.store.Digests;
import dev.switchback.web.ApiException;
import dev.switchback.web.Bodies;
import dev.switchback.web.ModelBody;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes that call a saved model with data. */
@RestController
@RequestMapping(
    path = ModelController.PATH + "/{name}",
    produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Models")
class CallController {
  static final String VERSION_HEADER = "Model-Version";

  private final Bodies bodies;
  private final DatasetAccess datasets;
  private final SavedModels models;
  private final ImmediateSolver solver;
  private final Submissions submissions;

  CallController(
      Bodies bodies,
      DatasetAccess datasets,
      SavedModels models,
      ImmediateSolver solver,
      Submissions submissions) {
    this.bodies = bodies;
    this.datasets = datasets;
    this.models = models;
    this.solver = solver;
    this.submissions = submissions;
  }

  @PostMapping(
      path = "/solve",
      produces = {MediaType.APPLICATION_JSON_VALUE, PackedJson.TYPE})
  @ModelBody
  @Operation(
      operationId = "solveModel",
      summary = "Solve a model with this data at once, and store nothing")
  @ApiResponse(
      responseCode = "200",
      description = "The result. The header `Model-Version` names the version",
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(implementation = Result.class)))
  void solve(
      Tenant tenant,
      @PathVariable String name,
      @Parameter(description = ModelController.VERSION) @RequestParam(required = false)
          @Nullable Integer version,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    refuseUnknown(request, "version");
    Version saved = models.open(tenant, name, version);
    byte[] body;
    try (Posted posted = ProblemForm.readCall(bodies, datasets, tenant, request)) {
      Call call = Call.of(saved, posted.json());
      Result result = solver.solve(tenant, call, models.savedCall(saved, call));
      boolean packed = PackedJson.isWanted(request.getHeader(HttpHeaders.ACCEPT));
      body = packed ? PackedJson.write(result) : ResultJson.write(result);
      response.setContentType(packed ? PackedJson.TYPE : MediaType.APPLICATION_JSON_VALUE);
    }
    response.setHeader(VERSION_HEADER, Integer.toString(saved.number()));
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }

  @PostMapping(
      path = "/jobs",
      produces = {MediaType.APPLICATION_JSON_VALUE, PackedJson.TYPE})
  @ModelBody
  @Operation(operationId = "submitModelJob", summary = "Solve a model with this data as a job")
  @ApiResponse(
      responseCode = "200",
      description = "The job has ended within `wait`",
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(implementation = Job.class)))
  @ApiResponse(
      responseCode = "202",
      description = "The job is stored; `Location` is its address",
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(implementation = Job.class)))
  Object submit(
      Tenant tenant,
      @PathVariable String name,
      @Parameter(description = ModelController.VERSION) @RequestParam(required = false)
          @Nullable Integer version,
      @Parameter(description = "The most seconds to wait for the job's end", example = "30")
          @RequestParam(required = false)
          @Nullable Double wait,
      @Parameter(description = "Makes a retry safe: the same key and call give the same job")
          @RequestHeader(name = "Idempotency-Key", required = false)
          @Nullable String idempotencyKey,
      HttpServletRequest request) {
    refuseUnknown(request, "version", "wait");
    Version saved = models.open(tenant, name, version);
    return submissions.answer(
        tenant,
        request,
        wait,
        () -> {
          try (Posted posted = ProblemForm.readCall(bodies, datasets, tenant, request)) {
            Call call = Call.of(saved, posted.json());
            Submission.Source source =
                new Submission.Source(
                    new Job.ModelVersion(name, saved.number()),
                    models.savedCall(saved, call),
                    () -> models.hold(saved));
            return submissions.submit(
                tenant,
                new Submission(
                    posted, call.problem().json(), () -> digest(name, version, posted), source),
                idempotencyKey);
          }
        });
  }

  /** Of the request as it was sent, so that a retry finds its job also after a new version. */
  private static byte[] digest(String name, @Nullable Integer version, Posted posted) {
    MessageDigest digest = Digests.sha256();
    digest.update((name + "?" + version).getBytes(StandardCharsets.UTF_8));
    return digest.digest(posted.digest());
  }

  /**
   * A misspelt version would mean the latest or all, and an input in the query would be ignored.
   */
  static void refuseUnknown(HttpServletRequest request, String... known) {
    request
        .getParameterMap()
        .forEach(
            (name, values) -> {
              if (!List.of(known).contains(name)) {
                throw ApiException.unreadable(
                    "The route has no parameter %s. %s Data goes in the body."
                        .formatted(Spelling.quote(name), Spelling.suggest(name, List.of(known))));
              }
              if (values.length > 1 || values[0].isBlank()) {
                throw ApiException.unreadable(
                    "The parameter '%s' is empty or repeated. Give it one value, or leave it out."
                        .formatted(name));
              }
            });
  }
}
