package dev.switchback.job;

import dev.switchback.job.events.Followers;
import dev.switchback.solve.Progress;
import dev.switchback.web.Page;
import dev.switchback.web.ProblemBody;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** The routes that read one part of a job. */
@RestController
@RequestMapping(JobController.PATH + "/{id}")
@Tag(name = "Jobs")
class JobPartsController {
  private static final String JSON = MediaType.APPLICATION_JSON_VALUE;

  private final Jobs jobs;
  private final Followers followers;
  private final Exports exports;

  JobPartsController(Jobs jobs, Exports exports, Followers followers) {
    this.jobs = jobs;
    this.exports = exports;
    this.followers = followers;
  }

  @GetMapping("/problem")
  @Operation(
      operationId = "getProblem",
      summary = "Read a job's problem as it was posted, or compiled for another solver")
  @ApiResponse(
      responseCode = "200",
      description = "The problem",
      content = {
        @Content(mediaType = JSON, schema = @Schema(ref = ProblemBody.SCHEMA)),
        @Content(mediaType = MediaType.TEXT_PLAIN_VALUE, schema = @Schema(type = "string"))
      })
  ResponseEntity<byte[]> problem(
      Tenant tenant,
      @PathVariable String id,
      @Parameter(
              description = "Default `json`. The others are text",
              schema =
                  @Schema(
                      type = "string",
                      allowableValues = {"json", "mps", "lp", "cbf"}))
          @RequestParam(required = false)
          @Nullable String format) {
    if (format != null && !format.equalsIgnoreCase("json")) {
      return ResponseEntity.ok()
          .contentType(MediaType.TEXT_PLAIN)
          .body(exports.write(tenant, jobs.problem(tenant, id), format));
    }
    return ResponseEntity.ok()
        .contentType(MediaType.APPLICATION_JSON)
        .body(jobs.problem(tenant, id));
  }

  @GetMapping("/trace")
  @Operation(operationId = "getTrace", summary = "Read a job's thinned convergence history")
  Page<Progress> trace(Tenant tenant, @PathVariable String id) {
    return new Page<>(jobs.trace(tenant, id), null);
  }

  @GetMapping("/events")
  @Operation(operationId = "followJob", summary = "Follow a job by server-sent events")
  @ApiResponse(
      responseCode = "200",
      description = "`progress` events, then one `done`. The data of each is the job",
      content =
          @Content(
              mediaType = MediaType.TEXT_EVENT_STREAM_VALUE,
              schema = @Schema(type = "string")))
  ResponseEntity<SseEmitter> events(Tenant tenant, @PathVariable String id) {
    // The header asks a proxy to pass each event on at once.
    return ResponseEntity.ok()
        .header("X-Accel-Buffering", "no")
        .body(followers.stream(tenant, jobs.get(tenant, id)));
  }
}
