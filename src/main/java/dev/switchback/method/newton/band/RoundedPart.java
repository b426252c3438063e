package dev.switchback.method.newton.band;

/** A differentiable summand of the augmented Lagrangian, which follows the search's point. */
interface RoundedPart {
  void addGradient(double[] out);

  /** Prepares for moves along the direction. */
  void aim(double[] direction);

  /** Adds the first and the second derivative at this distance along the direction. */
  void probe(double length, double[] derivatives);

  void move(double length);

  /** Σ (u − u₀)²/2σ over the multipliers inside their intervals: what a stage has moved them by. */
  double dualMove();

  /** Adds an estimate of the Hessian's diagonal. */
  void addDiagonal(double[] out);

  /** The estimated seconds of a step. */
  double stepSeconds();
}
