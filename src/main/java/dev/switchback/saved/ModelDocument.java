package dev.switchback.saved;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.switchback.job.state.Job;
import dev.switchback.problem.ProblemSchemas;
import dev.switchback.problem.request.ModelInput;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.web.error.ErrorDocument;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.util.ObjectMapperFactory;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The OpenAPI document of one version: its two calls, with its own inputs and values by name. */
final class ModelDocument {
  private static final Set<String> NOT_IN_A_CALL =
      Set.of("model", "variables", "objective", "constraints", "domain");
  private static final Pattern REFERENCE =
      Pattern.compile("\"\\$ref\" ?: ?\"#/components/schemas/(\\w+)\"");

  /**
   * Swagger's shared writer would sort its keys once springdoc has served the service's own
   * document.
   */
  private static final ObjectWriter WRITER =
      ObjectMapperFactory.createJson().writerWithDefaultPrettyPrinter();

  private ModelDocument() {}

  static byte[] write(ModelStore.Row model, String prefix) {
    String path = ModelController.PATH + "/" + model.name();
    QueryParameter version = new QueryParameter();
    version
        .required(true)
        .schema(new IntegerSchema()._enum(List.of(model.version()))._default(model.version()))
        .name("version");
    QueryParameter wait = new QueryParameter();
    wait.schema(number()).name("wait").description("The most seconds to wait for the job's end");
    Operation solve =
        call(
                "solve",
                "Solve at once, and store nothing",
                Map.of("200", reply("The result", "Result")))
            .addParametersItem(version);
    Operation submit =
        call(
                "submit",
                "Solve as a job",
                Map.of(
                    "200",
                    reply("The job has ended within `wait`", "Job"),
                    "202",
                    reply("The job is stored", "Job")))
            .addParametersItem(version)
            .addParametersItem(wait);
    OpenAPI api =
        new OpenAPI()
            .info(
                new Info()
                    .title(model.name())
                    .version(Integer.toString(model.version()))
                    .description(model.description()))
            .addServersItem(new Server().url(prefix.isEmpty() ? "/" : prefix))
            .path(path + "/solve", new PathItem().post(solve))
            .path(path + "/jobs", new PathItem().post(submit))
            .addSecurityItem(new SecurityRequirement().addList("key"))
            .components(
                new Components()
                    .addSecuritySchemes(
                        "key",
                        new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer")));
    addReferred(api, json(api), schemas(model.face()));
    return json(api).getBytes(StandardCharsets.UTF_8);
  }

  private static Operation call(String id, String summary, Map<String, ApiResponse> replies) {
    ApiResponses responses = new ApiResponses();
    new TreeMap<>(replies).forEach(responses::addApiResponse);
    responses.addApiResponse(
        "default",
        new ApiResponse()
            .description("A refusal")
            .content(content("application/problem+json", ErrorDocument.class.getSimpleName())));
    return new Operation()
        .operationId(id)
        .summary(summary)
        .requestBody(new RequestBody().required(true).content(content("application/json", "Call")))
        .responses(responses);
  }

  private static ApiResponse reply(String description, String schema) {
    return new ApiResponse().description(description).content(content("application/json", schema));
  }

  private static Content content(String type, String schema) {
    return new Content().addMediaType(type, new MediaType().schema(reference(schema)));
  }

  private static Map<String, Schema<?>> schemas(ModelInterface face) {
    Map<String, Schema<?>> schemas = new HashMap<>();
    ModelConverters.getInstance().readAll(Job.class).forEach(schemas::put);
    ModelConverters.getInstance().readAll(ErrorDocument.class).forEach(schemas::put);
    schemas.putAll(ProblemSchemas.all());
    Schema<?> inputs = new ObjectSchema().description("Each replaces its default.");
    Schema<?> ofCase = new ObjectSchema().description("Each replaces its value in one run.");
    for (ModelInput input : face.inputs()) {
      inputs.addProperty(input.name(), input(input));
      ofCase.addProperty(input.name(), input(input));
      if (input.required()) {
        inputs.addRequiredItem(input.name());
      }
    }
    Schema<?> values =
        new ObjectSchema()
            .description(
                "The variables and outputs, with labels where the default data gives some.");
    face.values().forEach(value -> values.addProperty(value.name(), value(value.labelled())));
    Schema<?> call =
        Objects.requireNonNull(schemas.get("Problem"))
            .description("Data, and settings in place of the saved ones.");
    call.getProperties().keySet().removeAll(NOT_IN_A_CALL);
    call.addProperty("data", reference("Inputs"));
    call.addProperty(
        "cases",
        SchemaRegistry.listOf(reference("Case"))
            .nullable(true)
            .description("A run for each entry."));
    Objects.requireNonNull(schemas.get("Result")).addProperty("values", reference("Values"));
    schemas.putAll(Map.of("Call", call, "Inputs", inputs, "Case", ofCase, "Values", values));
    return schemas;
  }

  /** Lists may hold labels, and arrays may come as datasets, so only a number has one type. */
  private static Schema<?> input(ModelInput input) {
    if ("number".equals(input.kind())) {
      return number();
    }
    List<String> columns = input.columns();
    String usual =
        input.kind() == null
            ? ""
            : " The default is %s%s."
                .formatted(
                    input.form(),
                    columns == null ? "" : ", with the columns " + String.join(", ", columns));
    return SchemaRegistry.described(reference("DataValue"), ("A value of `data`." + usual));
  }

  private static Schema<?> value(@Nullable List<Boolean> labelled) {
    if (labelled == null) {
      return reference("NamedValue");
    }
    Schema<?> schema = number().nullable(true);
    for (int axis = labelled.size() - 1; axis >= 0; axis--) {
      schema =
          labelled.get(axis)
              ? new ObjectSchema().additionalProperties(schema)
              : SchemaRegistry.listOf(schema);
    }
    return schema;
  }

  private static String json(Object part) {
    try {
      return WRITER.writeValueAsString(part);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Schema<?> number() {
    return new NumberSchema().format("double");
  }

  private static Schema<?> reference(String name) {
    return new Schema<>().$ref(name);
  }

  /** Adds the schemas that some JSON refers to, and those that they do. */
  private static void addReferred(OpenAPI api, String json, Map<String, Schema<?>> unused) {
    for (MatchResult match : REFERENCE.matcher(json).results().toList()) {
      Schema<?> schema = unused.remove(match.group(1));
      if (schema != null) {
        api.getComponents().addSchemas(match.group(1), schema);
        addReferred(api, json(schema), unused);
      }
    }
  }
}
