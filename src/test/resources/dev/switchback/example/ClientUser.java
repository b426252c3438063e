import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.ExamplesApi;
import org.openapitools.client.api.JobsApi;
import org.openapitools.client.api.ProblemsApi;
import org.openapitools.client.model.AbsoluteTerm;
import org.openapitools.client.model.Constraint;
import org.openapitools.client.model.DistanceTerm;
import org.openapitools.client.model.Example;
import org.openapitools.client.model.LinearConstraint;
import org.openapitools.client.model.LinearTerm;
import org.openapitools.client.model.MaxTerm;
import org.openapitools.client.model.NormTerm;
import org.openapitools.client.model.Problem;
import org.openapitools.client.model.Result;
import org.openapitools.client.model.SparseMatrix;
import org.openapitools.client.model.SquaredTerm;
import org.openapitools.client.model.Term;

/** A program that uses the generated client. */
public final class ClientUser {
  private ClientUser() {}

  public static void main(String[] args) throws ApiException {
    ApiClient client = new ApiClient();
    client.updateBaseUri(args[0]);
    JobsApi jobs = new JobsApi(client);
    String id = jobs.submitJob(problem(), 60.0, null).getId();
    Result result = jobs.getResult(id, null, null);
    System.out.println(result.getStatus() + " " + result.getConstraints().get(0).getName());
    System.out.println(String.join(",", result.getVariables()));
    System.out.println(
        result.getObjective() + " " + result.getX().get(0) + " " + result.getX().get(1));

    // Problems that the service sends can be read, and sent back.
    ProblemsApi problems = new ProblemsApi(client);
    ExamplesApi examples = new ExamplesApi(client);
    for (Example example : examples.listExamples().getItems()) {
      problems.validateProblem(examples.getExample(example.getName()));
    }
    problems.validateProblem(jobs.getProblem(id, null));
  }

  /** |a − 3| + 5·|b − 1| + ‖(a, b) − (2, 3)‖ + b² + max(4 − a, b) + |b|, with a ≤ 2. */
  private static Problem problem() {
    SparseMatrix second =
        new SparseMatrix()
            .shape(List.of(1L, 2L))
            .row(List.of(0))
            .column(List.of(1))
            .value(List.of(1.0));
    return new Problem()
        .variables(List.of("a", "b"))
        .addObjectiveItem(
            new Term(
                new AbsoluteTerm()
                    .type(AbsoluteTerm.TypeEnum.ABSOLUTE)
                    .A(List.of(List.of(1, 0), List.of(0, 5)))
                    .b(List.of(3.0, 5.0))))
        .addObjectiveItem(
            new Term(
                new DistanceTerm()
                    .type(DistanceTerm.TypeEnum.DISTANCE)
                    .points(List.of(List.of(2, 3)))))
        .addObjectiveItem(new Term(new SquaredTerm().type(SquaredTerm.TypeEnum.SQUARED).A(second)))
        .addObjectiveItem(
            new Term(
                new MaxTerm()
                    .type(MaxTerm.TypeEnum.MAX)
                    .of(List.of(linear(-1, 0, 4), linear(0, 1, 0)))))
        .addObjectiveItem(
            new Term(new NormTerm().type(NormTerm.TypeEnum.NORM).p("inf").addOverItem("b")))
        .addConstraintsItem(
            new Constraint(
                new LinearConstraint()
                    .type(LinearConstraint.TypeEnum.LINEAR)
                    .name("cap")
                    .addOverItem(0)
                    .atMost(2.0)));
  }

  private static List<Term> linear(double a, double b, double constant) {
    return List.of(
        new Term(
            new LinearTerm().type(LinearTerm.TypeEnum.LINEAR).c(List.of(a, b)).constant(constant)));
  }
}
