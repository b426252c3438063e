package dev.switchback.web.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springdoc.core.properties.SwaggerUiConfigProperties;
import org.springdoc.core.properties.SwaggerUiOAuthProperties;
import org.springdoc.core.providers.ObjectMapperProvider;
import org.springdoc.webmvc.ui.SwaggerIndexPageTransformer;
import org.springdoc.webmvc.ui.SwaggerWelcomeCommon;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.core.io.Resource;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.resource.ResourceTransformerChain;
import org.springframework.web.servlet.resource.TransformedResource;

/** Gives Swagger UI a text area for the format "multiline". Its own field would join the lines. */
@Component
@ConditionalOnBooleanProperty({"springdoc.api-docs.enabled", "springdoc.swagger-ui.enabled"})
class SwaggerUiForms extends SwaggerIndexPageTransformer {
  private static final String PLUGINS = "plugins: [";

  /** Swagger UI looks for a component named by a field's type and format. */
  private static final String TEXT_AREA =
      """
      ({ React }) => ({ components: {
        JsonSchema_string_multiline: ({ value, onChange, disabled }) => React.createElement("textarea", {
          defaultValue: value, disabled, spellCheck: false, style: { minHeight: "10em" },
          onChange: (event) => onChange(event.target.value) }) } }),""";

  SwaggerUiForms(
      SwaggerUiConfigProperties settings,
      SwaggerUiOAuthProperties oauth,
      SwaggerWelcomeCommon welcome,
      ObjectMapperProvider json) {
    super(settings, oauth, welcome, json);
  }

  @Override
  public Resource transform(
      HttpServletRequest request, Resource resource, ResourceTransformerChain chain)
      throws IOException {
    Resource usual = super.transform(request, resource, chain);
    if (!"swagger-initializer.js".equals(resource.getFilename())) {
      return usual;
    }
    String script = usual.getContentAsString(UTF_8).replace(PLUGINS, PLUGINS + TEXT_AREA);
    return new TransformedResource(resource, script.getBytes(UTF_8));
  }
}
