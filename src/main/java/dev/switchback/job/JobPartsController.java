package dev.switchback.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.job.events.Followers;
import dev.switchback.problem.ResultCsv;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.result.ResultTable;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import dev.switchback.web.ApiException;
import dev.switchback.web.Page;
import dev.switchback.web.ProblemBody;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.accept.HeaderContentNegotiationStrategy;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import tools.jackson.databind.json.JsonMapper;

/** The routes that read one part of a job. */
@RestController
@RequestMapping(JobController.PATH + "/{id}")
@Tag(name = "Jobs")
class JobPartsController {
  private static final String JSON = MediaType.APPLICATION_JSON_VALUE;
  private static final MediaType CSV = new MediaType("text", "csv", UTF_8);

  private final Jobs jobs;
  private final Followers followers;
  private final JsonMapper json;

  JobPartsController(Jobs jobs, Followers followers, JsonMapper json) {
    this.jobs = jobs;
    this.followers = followers;
    this.json = json;
  }

  @GetMapping("/result")
  @Operation(operationId = "getResult", summary = "Read a job's result; 409 until there is one")
  @ApiResponse(
      responseCode = "200",
      description =
          "The result, or with `Accept: text/csv` each variable and its value. With `name`, that value alone",
      content = {
        @Content(mediaType = JSON, schema = @Schema(implementation = Result.class)),
        @Content(mediaType = "text/csv", schema = @Schema(type = "string"))
      })
  ResponseEntity<byte[]> result(
      Tenant tenant,
      @PathVariable String id,
      @Parameter(
              description =
                  "One of the result's `values`, or for CSV a constraint, to read that alone")
          @RequestParam(required = false)
          @Nullable String name,
      NativeWebRequest request)
      throws HttpMediaTypeNotAcceptableException {
    String result = jobs.result(tenant, id);
    boolean csv = prefersCsv(request);
    String text = result;
    if (name != null) {
      text = value(json.readValue(result, Result.class), name, csv);
    } else if (csv) {
      text = ResultCsv.write(json.readValue(result, Result.class));
    }
    return ResponseEntity.ok()
        .contentType(csv ? CSV : MediaType.APPLICATION_JSON)
        .varyBy(HttpHeaders.ACCEPT)
        .body(text.getBytes(UTF_8));
  }

  /** As JSON, a sweep's value is a list with an entry for each run. */
  private String value(Result result, String name, boolean csv) {
    Map<String, @Nullable Object> values = result.values();
    boolean named = values != null && values.containsKey(name);
    if (!named && csv && result.constraints().stream().anyMatch(each -> each.name().equals(name))) {
      return ResultTable.constraint(result, name);
    } else if (values == null || !named) {
      throw new ApiException(
          HttpStatus.NOT_FOUND,
          "The result has no value named %s. %s"
              .formatted(
                  Spelling.quote(name),
                  values == null
                      ? "Only formulas give named values: leave out the parameter."
                      : Spelling.suggest(name, values.keySet())));
    }
    if (csv) {
      return ResultTable.value(result, name);
    }
    return json.writeValueAsString(
        result.runs() == null
            ? values.get(name)
            : result.runs().stream()
                .map(run -> Objects.requireNonNull(run.values()).get(name))
                .toList());
  }

  private static boolean prefersCsv(NativeWebRequest request)
      throws HttpMediaTypeNotAcceptableException {
    List<MediaType> offered = List.of(MediaType.APPLICATION_JSON, CSV);
    // The accepted types come best first.
    for (MediaType accepted : new HeaderContentNegotiationStrategy().resolveMediaTypes(request)) {
      if (offered.stream().anyMatch(accepted::includes)) {
        return !accepted.includes(MediaType.APPLICATION_JSON);
      }
    }
    throw new HttpMediaTypeNotAcceptableException(offered);
  }

  @GetMapping("/problem")
  @Operation(operationId = "getProblem", summary = "Read a job's problem as it was posted")
  @ApiResponse(
      responseCode = "200",
      description = "The problem",
      content = @Content(mediaType = JSON, schema = @Schema(ref = ProblemBody.SCHEMA)))
  ResponseEntity<byte[]> problem(Tenant tenant, @PathVariable String id) {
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
