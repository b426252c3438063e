package dev.switchback.solve.plan;

import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Engine;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.ResolvedReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An engine with everything that it needs settled.
 *
 * @param start a point of the domain
 */
public record EnginePlan(
    Engine engine,
    Tolerance tolerance,
    double[] start,
    ResolvedMethod method,
    ResolvedReference reference,
    @Nullable Double worstCaseSteps,
    List<String> warnings) {}
