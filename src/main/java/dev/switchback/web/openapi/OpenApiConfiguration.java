package dev.switchback.web.openapi;

import dev.switchback.problem.ProblemSchemas;
import dev.switchback.web.error.ErrorDocument;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.util.Map;
import java.util.TreeMap;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.customizers.ServerBaseUrlCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.StringUtils;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** The parts of the OpenAPI document that all routes share. */
@Configuration(proxyBeanMethods = false)
class OpenApiConfiguration {
  private static final String KEY = "key";
  private static final String ERROR = "Error";
  private static final Map<String, String> ERRORS =
      new TreeMap<>(
          Map.of(
              "400", "The body or a parameter cannot be read",
              "401", "The key is missing or unknown",
              "404", "There is no such thing, or it is another tenant's",
              "409", "Not in this state",
              "413", "Past a limit on size or memory",
              "422", "Readable, but it breaks a rule",
              "429", "Busy. Retry after `Retry-After` seconds"));

  @Bean
  OpenAPI openApi() {
    SecurityScheme bearer =
        new SecurityScheme()
            .type(SecurityScheme.Type.HTTP)
            .scheme("bearer")
            .description("Needed if the service was started with switchback.api-keys");
    return new OpenAPI()
        .info(
            new Info()
                .title("Switchback")
                .version("1")
                .description("Constrained, non-smooth convex optimisation with certified answers."))
        .components(new Components().addSecuritySchemes(KEY, bearer))
        .addSecurityItem(new SecurityRequirement().addList(KEY));
  }

  /** The server is the request's path prefix alone, since a proxy may hide the scheme and host. */
  @Bean
  ServerBaseUrlCustomizer prefixOnly() {
    return (url, request) -> {
      String prefix = ServletUriComponentsBuilder.fromCurrentContextPath().build().getPath();
      return StringUtils.hasLength(prefix) ? prefix : "/";
    };
  }

  @Bean
  OpenApiCustomizer sharedParts() {
    return api -> {
      Components components = api.getComponents();
      ProblemSchemas.all().forEach(components::addSchemas);
      ModelConverters.getInstance().readAll(ErrorDocument.class).forEach(components::addSchemas);
      components.addResponses(ERROR, error("A refusal or a fault. `errors` gives the remedy"));
      ERRORS.forEach((status, meaning) -> components.addResponses(ERROR + status, error(meaning)));
      api.getPaths().values().stream()
          .flatMap(path -> path.readOperations().stream())
          .forEach(operation -> addErrors(operation.getResponses()));
    };
  }

  /** Swagger UI calls a status undocumented if only its range is listed. */
  private static void addErrors(ApiResponses responses) {
    ERRORS
        .keySet()
        .forEach(code -> responses.putIfAbsent(code, new ApiResponse().$ref(ERROR + code)));
    responses.addApiResponse("4XX", new ApiResponse().$ref(ERROR));
    responses.addApiResponse("5XX", new ApiResponse().$ref(ERROR));
  }

  private static ApiResponse error(String description) {
    MediaType document =
        new MediaType().schema(new Schema<>().$ref(ErrorDocument.class.getSimpleName()));
    return new ApiResponse()
        .description(description)
        .content(new Content().addMediaType("application/problem+json", document));
  }
}
