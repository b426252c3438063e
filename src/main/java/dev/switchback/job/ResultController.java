package dev.switchback.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.job.state.Job;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.result.ResultTable;
import dev.switchback.problem.result.ResultWorkbook;
import dev.switchback.solve.Result;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.headers.Header;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.accept.HeaderContentNegotiationStrategy;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.NativeWebRequest;
import tools.jackson.databind.json.JsonMapper;

/** The route that gives a job's result, or a part of it, as JSON, as CSV or as a workbook. */
@RestController
@Tag(name = "Jobs")
class ResultController {
  private static final String STATUS = "Switchback-Status";
  private static final MediaType JSON = MediaType.APPLICATION_JSON;
  private static final MediaType CSV = new MediaType("text", "csv", UTF_8);
  private static final MediaType WORKBOOK = MediaType.valueOf(ResultWorkbook.TYPE);

  private final Jobs jobs;
  private final JsonMapper json;

  ResultController(Jobs jobs, JsonMapper json) {
    this.jobs = jobs;
    this.json = json;
  }

  @GetMapping(JobController.PATH + "/{id}/result")
  @Operation(operationId = "getResult", summary = "Read a job's result; 409 until there is one")
  @ApiResponse(
      responseCode = "200",
      description =
          "By `Accept`: the result, each variable and its value as CSV, or a workbook. With `name`, that part alone",
      headers =
          @Header(name = STATUS, description = "The status", schema = @Schema(type = "string")),
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON_VALUE,
            schema = @Schema(implementation = Result.class)),
        @Content(mediaType = "text/csv", schema = @Schema(type = "string")),
        @Content(
            mediaType = ResultWorkbook.TYPE,
            schema = @Schema(type = "string", format = "binary"))
      })
  void result(
      Tenant tenant,
      @PathVariable String id,
      @Parameter(
              description =
                  "One of the result's `values`, or for a table a constraint, to read that alone")
          @RequestParam(required = false)
          @Nullable String name,
      @Parameter(description = "One of a sweep's `runs`, counted from 0, to read that alone")
          @RequestParam(required = false)
          @Nullable Integer run,
      NativeWebRequest request,
      HttpServletResponse response)
      throws HttpMediaTypeNotAcceptableException, IOException {
    Job job = jobs.withResult(tenant, id);
    String stored = Objects.requireNonNull(job.result()).plain();
    MediaType type = preferred(request);
    if (type.equals(JSON) && name == null && run == null) {
      send(response, type, job.status(), stored);
      return;
    }
    Result result = chosen(json.readValue(stored, Result.class), run);
    if (name != null) {
      requireNamed(result, name, !type.equals(JSON));
    }
    if (type.equals(WORKBOOK)) {
      describe(response, type, result.status());
      response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=result.xlsx");
      ResultWorkbook.write(result, name, response.getOutputStream());
    } else {
      send(
          response,
          type,
          result.status(),
          type.equals(CSV) ? csv(result, name) : json(result, name));
    }
  }

  private static Result chosen(Result result, @Nullable Integer run) {
    List<Result> runs = result.runs();
    if (run == null) {
      return result;
    } else if (runs == null || run < 0 || run >= runs.size()) {
      throw new ApiException(
          HttpStatus.NOT_FOUND,
          runs == null
              ? "The job is no sweep, so it has no runs. Leave out 'run'."
              : "The sweep has no run %s. Give one from 0 to %s.".formatted(run, runs.size() - 1));
    }
    return runs.get(run);
  }

  private static void requireNamed(Result result, String name, boolean orConstraint) {
    Map<String, @Nullable Object> values = result.values();
    if (isValue(result, name)
        || (orConstraint && result.constraints().stream().anyMatch(c -> c.name().equals(name)))) {
      return;
    }
    throw new ApiException(
        HttpStatus.NOT_FOUND,
        "The result has no value named %s. %s"
            .formatted(
                Spelling.quote(name),
                values == null
                    ? "Only formulas give named values: leave out the parameter."
                    : Spelling.suggest(name, values.keySet())));
  }

  private static boolean isValue(Result result, String name) {
    return result.values() != null && result.values().containsKey(name);
  }

  private static String csv(Result result, @Nullable String name) {
    if (name == null) {
      return ResultTable.point(result);
    }
    return isValue(result, name)
        ? ResultTable.value(result, name)
        : ResultTable.constraint(result, name);
  }

  /** A sweep's value is a list with an entry for each run. */
  private String json(Result result, @Nullable String name) {
    if (name == null) {
      return json.writeValueAsString(result);
    }
    return json.writeValueAsString(
        result.runs() == null
            ? valueOf(result, name)
            : result.runs().stream().map(run -> valueOf(run, name)).toList());
  }

  private static @Nullable Object valueOf(Result run, String name) {
    return Objects.requireNonNull(run.values()).get(name);
  }

  private static void send(
      HttpServletResponse response, MediaType type, @Nullable Object status, String text)
      throws IOException {
    byte[] body = text.getBytes(UTF_8);
    describe(response, type, status);
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }

  private static void describe(
      HttpServletResponse response, MediaType type, @Nullable Object status) {
    response.setContentType(type.toString());
    response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
    response.setHeader(STATUS, String.valueOf(status));
  }

  private static MediaType preferred(NativeWebRequest request)
      throws HttpMediaTypeNotAcceptableException {
    List<MediaType> offered = List.of(JSON, CSV, WORKBOOK);
    // The accepted types come best first.
    return new HeaderContentNegotiationStrategy()
        .resolveMediaTypes(request).stream()
            .flatMap(accepted -> offered.stream().filter(accepted::includes))
            .findFirst()
            .orElseThrow(() -> new HttpMediaTypeNotAcceptableException(offered));
  }
}
