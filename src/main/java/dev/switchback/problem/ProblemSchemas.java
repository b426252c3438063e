package dev.switchback.problem;

import dev.switchback.problem.request.ProblemFields;
import dev.switchback.problem.schema.RecordSchemas;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.solve.Result;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.List;
import java.util.Map;

/** The OpenAPI schemas of the language, made from the declarations that the reader works from. */
public final class ProblemSchemas {
  private ProblemSchemas() {}

  /** By name: Problem, ModelForm, Round, Result and Validation, and all that they refer to. */
  public static Map<String, Schema<?>> all() {
    SchemaRegistry registry = new SchemaRegistry();
    ProblemFields.FORM.schema(registry);
    RoundFields.FORM.schema(registry);
    RecordSchemas records = new RecordSchemas(registry);
    records.schema(Result.class);
    records.schema(Validation.class);
    registry.refer("ModelForm", ProblemSchemas::form);
    return registry.all();
  }

  private static Schema<?> form() {
    return new ObjectSchema()
        .description(
            "A model and its data. Any further part is a file or a number, under the name that the model knows it by.")
        .addProperty(
            "model",
            new StringSchema()
                .format("multiline")
                .description("The formulas.")
                .example("variable w[2] >= 0\nmaximize [1, 2] @ w\nsubject to norm2(w) <= 1"))
        .addProperty(
            "files",
            SchemaRegistry.listOf(new BinarySchema())
                .description("Tables, each known by its file's name: `prices` for `prices.csv`.")
                .example(List.of()))
        .addProperty(
            "options",
            new StringSchema()
                .format("multiline")
                .description("The other fields of a `Problem`, as JSON.")
                .example("{}"));
  }
}
