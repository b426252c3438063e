package dev.switchback.page;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** The picture of a problem in two variables. */
@Schema(
    description =
        "The picture of a problem in two variables. A polygon or a set of points is a flat list: x, y, x, y and so on")
record Sketch(
    Window window,
    @Schema(
            description =
                "The polygon of the feasible points in the window; empty if there are none")
        double[] feasible,
    @Schema(description = "What each of the first constraints allows by itself")
        List<Region> regions,
    @Schema(description = "Polygons within which the objective stays below rising levels")
        List<double[]> levels,
    @Schema(description = "The points of the distance terms, thinned if they are many")
        double[] points) {

  /** One constraint's polygon. */
  record Region(String name, double[] polygon) {}
}
