package dev.switchback.page;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** The part of the plane that is drawn. */
record Window(double left, double right, double bottom, double top) {
  /** The width of the picture, in heights. */
  private static final double ASPECT = 4.0 / 3;

  private static final double MARGIN = 0.15;

  /** The least window around points given as x, y, x, y and so on. */
  static Window around(double[] points) {
    DoubleSummaryStatistics xs = axis(points, 0);
    DoubleSummaryStatistics ys = axis(points, 1);
    return new Window(xs.getMin(), xs.getMax(), ys.getMin(), ys.getMax());
  }

  private static DoubleSummaryStatistics axis(double[] points, int axis) {
    return IntStream.range(0, points.length / 2)
        .mapToDouble(i -> points[2 * i + axis])
        .summaryStatistics();
  }

  double width() {
    return right - left;
  }

  double height() {
    return top - bottom;
  }

  double[] corners() {
    return new double[] {left, bottom, right, bottom, right, top, left, top};
  }

  /**
   * With a margin, and with some extent even around a single point.
   *
   * @param map whether both axes have the same unit, so that circles must stay round
   */
  Window padded(boolean map) {
    double x = (left + right) / 2;
    double y = (bottom + top) / 2;
    double across = halfExtent(width(), map && height() > 0 ? height() : Math.abs(x), map);
    double up = halfExtent(height(), map && width() > 0 ? width() : Math.abs(y), map);
    if (map) {
      up = Math.max(up, across / ASPECT);
      across = up * ASPECT;
    }
    return new Window(x - across, x + across, y - up, y + up);
  }

  private static double halfExtent(double extent, double scale, boolean map) {
    double shown = map && extent > 0 ? extent : Math.max(extent, scale);
    return (0.5 + MARGIN) * (shown > 0 ? shown : 1);
  }
}
