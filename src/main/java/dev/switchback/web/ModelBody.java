package dev.switchback.web;

import dev.switchback.Internal;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a route that takes a problem as JSON or as a form, for the OpenAPI document. */
@Internal
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@RequestBody(
    required = true,
    content = {
      @Content(mediaType = "application/json", schema = @Schema(ref = ProblemBody.SCHEMA)),
      @Content(
          mediaType = "multipart/form-data",
          schema = @Schema(ref = "#/components/schemas/ModelForm")),
      // OpenAPI Generator's Java client imports a schema that only form-data uses, but omits it.
      @Content(
          mediaType = "multipart/mixed",
          schema = @Schema(ref = "#/components/schemas/ModelForm"))
    })
public @interface ModelBody {}
