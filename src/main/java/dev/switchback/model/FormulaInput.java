package dev.switchback.model;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.SizeLimits;
import java.util.Map;

/**
 * What the formula compiler is given.
 *
 * @param text the model, its lines joined by line feeds
 * @param datasets the caller's, in which the stored tables of {@code data} are found
 * @param repeated whether more models than one will be asked for, which then share their forms
 * @param mirrorDescent whether one of the paper's methods will run it, which gain from a domain
 * @param level whether the level method is asked for by name, which like those takes no cone
 * @param sensitivity whether ranges are wanted, so that each constraint must stay a row
 */
public record FormulaInput(
    String text,
    Map<String, DataValue> data,
    Datasets datasets,
    SizeLimits limits,
    CompileBudget budget,
    boolean repeated,
    boolean mirrorDescent,
    boolean level,
    boolean sensitivity) {}
