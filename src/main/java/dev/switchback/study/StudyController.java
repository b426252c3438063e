package dev.switchback.study;

import dev.switchback.problem.ProblemReader;
import dev.switchback.web.Bodies;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.ProblemBody;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that make, play and end studies. */
@RestController
@RequestMapping(StudyController.PATH)
@Tag(name = "Studies")
class StudyController {
  static final String PATH = "/api/v1/studies";

  private static final String OWN_FUNCTION =
      """
      {"variables": 2, "domain": {"type": "box", "lower": -10, "upper": 10}}""";
  private static final String ONLINE =
      """
      {"variables": 2, "domain": {"type": "simplex"}, "epsilon": 0.2,
       "method": {"type": "online", "objectiveLipschitz": 2}}""";
  private static final String CUT =
      """
      {"round": 1, "value": 1.5, "subgradient": [-1, 0.5]}""";
  private static final String TERMS =
      """
      {"round": 1, "objective": [{"type": "negativeLog", "A": [[1.02, 0.97]]}]}""";

  private final Bodies bodies;
  private final Studies studies;

  StudyController(Bodies bodies, Studies studies) {
    this.bodies = bodies;
    this.studies = studies;
  }

  @PostMapping(produces = MediaType.APPLICATION_JSON_VALUE)
  @RequestBody(
      required = true,
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(ref = ProblemBody.SCHEMA),
              examples = {
                @ExampleObject(name = "Your own function", value = OWN_FUNCTION),
                @ExampleObject(name = "Online", value = ONLINE)
              }))
  @Operation(operationId = "createStudy", summary = "Start a solve that you drive, round by round")
  @ApiResponse(responseCode = "201", description = "The study, with the first point")
  ResponseEntity<Study> create(Tenant tenant, HttpServletRequest request) {
    Study study = studies.create(tenant, ProblemReader.utf8(bodies.read(request)));
    return ResponseEntity.created(URI.create(request.getContextPath() + PATH + "/" + study.id()))
        .body(study);
  }

  @PostMapping(path = "/{id}/rounds", produces = MediaType.APPLICATION_JSON_VALUE)
  @RequestBody(
      required = true,
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(ref = "#/components/schemas/Round"),
              examples = {
                @ExampleObject(name = "A value and a subgradient", value = CUT),
                @ExampleObject(name = "An online loss as terms", value = TERMS)
              }))
  @Operation(operationId = "playRound", summary = "Report what you found at the study's point")
  @ApiResponse(responseCode = "200", description = "The round is stored; this is the next")
  Study play(Tenant tenant, @PathVariable String id, HttpServletRequest request) {
    return studies.play(tenant, id, ProblemReader.utf8(bodies.read(request)));
  }

  @GetMapping("/{id}")
  @Operation(operationId = "getStudy", summary = "Read a study's next round and its result so far")
  Study get(Tenant tenant, @PathVariable String id) {
    return studies.get(tenant, id);
  }

  @GetMapping
  @Operation(operationId = "listStudies", summary = "List studies, newest first")
  Page<Study> list(Tenant tenant, Paging paging) {
    return studies.list(tenant, paging);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(operationId = "deleteStudy", summary = "Remove a study with its rounds")
  void delete(Tenant tenant, @PathVariable String id) {
    studies.delete(tenant, id);
  }
}
