package dev.switchback.job;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.events.Followers;
import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobState;
import dev.switchback.problem.PackedJson;
import dev.switchback.web.Bodies;
import dev.switchback.web.ModelBody;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The routes that make, follow and end jobs. */
@RestController
@RequestMapping(JobController.PATH)
@Tag(name = "Jobs")
class JobController {
  static final String PATH = "/api/v1/jobs";

  private static final String WAIT = "The most seconds to wait for the job's end";

  private static final MediaType PACKED = MediaType.valueOf(PackedJson.TYPE);

  private final Bodies bodies;
  private final DatasetAccess datasets;
  private final Submissions submissions;
  private final Jobs jobs;
  private final Followers followers;

  JobController(
      Bodies bodies,
      DatasetAccess datasets,
      Submissions submissions,
      Jobs jobs,
      Followers followers) {
    this.bodies = bodies;
    this.datasets = datasets;
    this.submissions = submissions;
    this.jobs = jobs;
    this.followers = followers;
  }

  @PostMapping(produces = {MediaType.APPLICATION_JSON_VALUE, PackedJson.TYPE})
  @ModelBody
  @Operation(operationId = "submitJob", summary = "Solve a problem")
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
      @Parameter(description = WAIT, example = "30") @RequestParam(required = false)
          @Nullable Double wait,
      @Parameter(description = "Makes a retry safe: the same key and problem give the same job")
          @RequestHeader(name = "Idempotency-Key", required = false)
          @Nullable String idempotencyKey,
      HttpServletRequest request) {
    return submissions.answer(
        tenant,
        request,
        wait,
        () -> {
          try (Posted posted = ProblemForm.read(bodies, datasets, tenant, request)) {
            return submissions.submit(tenant, Submission.of(posted), idempotencyKey);
          }
        });
  }

  @GetMapping("/{id}")
  @Operation(operationId = "getJob", summary = "Read a job's state, progress and result")
  DeferredResult<ResponseEntity<Job>> get(
      Tenant tenant,
      @PathVariable String id,
      @Parameter(description = WAIT) @RequestParam(required = false) @Nullable Double wait,
      HttpServletRequest request) {
    String accept = request.getHeader(HttpHeaders.ACCEPT);
    return followers.await(
        tenant, () -> jobs.get(tenant, id), wait, job -> reply(ResponseEntity.ok(), job, accept));
  }

  @GetMapping
  @Operation(operationId = "listJobs", summary = "List jobs, newest first")
  Page<Job> list(
      Tenant tenant, @RequestParam(required = false) @Nullable JobState state, Paging paging) {
    return jobs.list(tenant, state, paging);
  }

  @PostMapping("/{id}/cancel")
  @Operation(operationId = "cancelJob", summary = "Stop a job and keep its best point")
  @ApiResponse(responseCode = "200", description = "The job has ended, now or before")
  @ApiResponse(responseCode = "202", description = "Its worker has yet to stop")
  DeferredResult<ResponseEntity<Job>> cancel(Tenant tenant, @PathVariable String id) {
    return followers.awaitStop(
        jobs.cancel(tenant, id), latest -> ResponseEntity.status(statusOf(latest)).body(latest));
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(operationId = "deleteJob", summary = "Remove a job, stopping it if it runs")
  void delete(Tenant tenant, @PathVariable String id) {
    jobs.delete(tenant, id);
  }

  static ResponseEntity<Job> reply(
      ResponseEntity.BodyBuilder reply, Job job, @Nullable String accept) {
    return PackedJson.isWanted(accept)
        ? reply.contentType(PACKED).body(job.packed())
        : reply.body(job);
  }

  static HttpStatus statusOf(Job job) {
    return job.state().hasEnded() ? HttpStatus.OK : HttpStatus.ACCEPTED;
  }
}
