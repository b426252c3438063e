package dev.switchback.problem;

import dev.switchback.solve.Result;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Map;

/** The OpenAPI schemas of the language, made from the declarations that the reader works from. */
public final class ProblemSchemas {
  private ProblemSchemas() {}

  /** By name: Problem, Round, Result and Validation, and all that they refer to. */
  public static Map<String, Schema<?>> all() {
    Components components = new Components();
    ProblemForm.FORM.schema(components);
    RoundForm.FORM.schema(components);
    RecordSchemas records = new RecordSchemas(components);
    records.schema(Result.class);
    records.schema(Validation.class);
    return components.all();
  }
}
