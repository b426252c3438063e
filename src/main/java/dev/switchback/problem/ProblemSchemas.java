package dev.switchback.problem;

import dev.switchback.problem.request.ProblemFields;
import dev.switchback.problem.schema.RecordSchemas;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.solve.Result;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Map;

/** The OpenAPI schemas of the language, made from the declarations that the reader works from. */
public final class ProblemSchemas {
  private ProblemSchemas() {}

  /** By name: Problem, Round, Result and Validation, and all that they refer to. */
  public static Map<String, Schema<?>> all() {
    SchemaRegistry registry = new SchemaRegistry();
    ProblemFields.FORM.schema(registry);
    RoundFields.FORM.schema(registry);
    RecordSchemas records = new RecordSchemas(registry);
    records.schema(Result.class);
    records.schema(Validation.class);
    return registry.all();
  }
}
