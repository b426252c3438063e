package dev.switchback.example;

import dev.switchback.web.ProblemBody;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.media.MediaType;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Offers the examples in Swagger UI, wherever a problem is posted without examples of its own. */
@Component
class ExampleDocs implements OpenApiCustomizer {
  private final Examples examples;

  ExampleDocs(Examples examples) {
    this.examples = examples;
  }

  @Override
  public void customise(OpenAPI api) {
    for (Examples.Entry entry : examples.all()) {
      // A tree of the document's own Jackson keeps its fields in order, where a map is sorted.
      Object problem =
          Json.mapper().valueToTree(JsonMapper.shared().readValue(entry.json(), Object.class));
      api.getComponents()
          .addExamples(
              entry.name(),
              new Example().summary(entry.title()).description(entry.description()).value(problem));
    }
    api.getPaths().values().stream()
        .flatMap(path -> path.readOperations().stream())
        .filter(operation -> operation.getRequestBody() != null)
        .flatMap(operation -> operation.getRequestBody().getContent().values().stream())
        .filter(ExampleDocs::isBareProblem)
        .forEach(
            body ->
                examples
                    .all()
                    .forEach(
                        each -> body.addExamples(each.name(), new Example().$ref(each.name()))));
  }

  private static boolean isBareProblem(MediaType body) {
    return body.getSchema() != null
        && ProblemBody.SCHEMA.equals(body.getSchema().get$ref())
        && body.getExamples() == null
        && body.getExample() == null;
  }
}
