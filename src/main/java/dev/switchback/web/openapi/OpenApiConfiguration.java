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
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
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
      components.addResponses(ERROR, error());
      api.getPaths().values().stream()
          .flatMap(path -> path.readOperations().stream())
          .forEach(
              operation ->
                  operation
                      .getResponses()
                      .addApiResponse("4XX", new ApiResponse().$ref(ERROR))
                      .addApiResponse("5XX", new ApiResponse().$ref(ERROR)));
    };
  }

  private static ApiResponse error() {
    MediaType document =
        new MediaType().schema(new Schema<>().$ref(ErrorDocument.class.getSimpleName()));
    return new ApiResponse()
        .description(
            "400 unreadable, 401 no key, 404 unknown, 409 not in this state, 413 too large, 422 invalid, 429 busy, 503 store away, 507 disk full")
        .content(new Content().addMediaType("application/problem+json", document));
  }
}
