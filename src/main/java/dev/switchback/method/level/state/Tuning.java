package dev.switchback.method.level.state;

/**
 * The level method's heuristics. They set its pace and never a claim, so changing one can cost
 * evaluations but cannot make an answer false. The depth is how far below the best merit the level
 * is set.
 */
public final class Tuning {
  // The depth and the trust radius

  /** The first step, as a share of the guessed distance to the answer. */
  public static final double COLD_STEP = 0.5;

  /** The same from a start that the user chose, which may be close. */
  public static final double WARM_STEP = 0.01;

  /** The depth is at most this share of the gap, so that most level sets hold the optimum. */
  public static final double GAP_SHARE = 0.3;

  /** The depth falls by this factor after a level set that was empty or too far away. */
  public static final double SHRINK = 0.3;

  /** A step that gains this share of the depth shows it to be too cautious, and multiplies it. */
  public static final double GOOD_GAIN = 0.6;

  public static final double GOOD_GROWTH = 2;

  /** The same for a step that gains nearly all. */
  public static final double GREAT_GAIN = 0.9;

  public static final double GREAT_GROWTH = 3;

  /** The same for a step that gains all, where the cuts seem to be the function itself. */
  public static final double FULL_GAIN = 0.999;

  public static final double FULL_GROWTH = 8;

  /** After a full gain, a gap of fewer depths than this is tried in one step. */
  public static final double FULL_REACH = 10;

  /**
   * That step stops this share of the gap allowed above the bound, so that its set is not empty.
   */
  public static final double FULL_MARGIN = 1e-3;

  /** So many such steps may only raise the bound before the cuts lose that trust. */
  public static final int FULL_MISSES = 4;

  /** The trust radius is so many times the last step that gained, and longer after a full gain. */
  public static final double TRUST = 4;

  public static final double FULL_TRUST = 100;

  /** The first radius, in first steps. It is wide, since that step is only a guess. */
  public static final double FIRST_TRUST = 10;

  /** The radius falls by at most this factor a step, so that one short step does not trap it. */
  public static final double FADE = 0.5;

  /** The least depth, as a share of the gap allowed: an empty set there closes the gap. */
  public static final double LEAST_DEPTH = 0.7;

  /**
   * If rounding keeps the gap open, that share shrinks as far as this before the search gives up.
   */
  public static final double FUTILE_DEPTH = 1e-4;

  /** Projections for one point. Each that misses lowers the depth or raises the bound. */
  public static final int PROJECTIONS = 200;

  // The merit

  /** The trials kept, so that the centre can be chosen again when a penalty changes. */
  public static final int KEPT_TRIALS = 12;

  /** A penalty is exact once it passes its multiplier. One far above it would slow the steps. */
  public static final double PENALTY_MARGIN = 2;

  /** A penalty falls towards that by at most this factor at a time, as multipliers are noisy. */
  public static final double PENALTY_DECAY = 0.5;

  /** A penalty that only magnifies rounding is divided by this. */
  public static final double PENALTY_RELIEF = 100;

  /** The share of its tolerance by which a row may be relaxed, or a convex row be violated. */
  public static final double TOLERANCE_SHARE = 0.9;

  // Distances, in sizes of the start and of the way travelled

  /** No step is longer. Farther out, rounding swamps six digits. */
  public static final double HORIZON = 1e8;

  /** Beyond so many times the data's extent, the search goes on only from a feasible point. */
  public static final double FAR = 1e4;

  /** Beyond so many times, the verifier is asked whether the objective is unbounded. */
  public static final double DIVERGED = 1e12;

  /** After an overflow the step is cut to this share, at most so many times in a row. */
  public static final double RETREAT = 0.1;

  public static final int RETREATS = 40;

  /** A step keeps this share of each logarithm's argument, so that it stays inside its domain. */
  public static final double KEPT_ARGUMENT = 0.1;

  /** A start is on the edge if an argument is below this share of its value at an inner point. */
  public static final double EDGE = 1e-6;

  /** The margin that an inner point is sought with falls by this factor, at most so many times. */
  public static final double MARGIN_SHRINK = 0.03;

  public static final int MARGINS = 10;

  /** A search for one margin projects on linear rows alone, so it needs few steps. */
  public static final int MARGIN_STEPS = 50;

  // Tall terms. A screen's own constants are in Screen and Margins.

  /** Terms with fewer entries in all are solved too quickly for a sample to pay for its set-up. */
  public static final double SAMPLED_ENTRIES = 4e5;

  /** A sample has this share of Portnoy and Koenker's √columns·rows^(2/3) rows. */
  public static final double SAMPLE_SIZE = 0.35;

  /** It must be at least so many times cheaper than the whole. */
  public static final double SAMPLE_SAVING = 5;

  /** The depth, in errors of the sample, at which its run stops and the whole one begins. */
  public static final double SAMPLE_DEPTH = 0.5;

  /** Estimates lead the search until the depth is this share of what they claim to have gained. */
  public static final double PROVISIONAL_DEPTH = 0.02;

  // Stalls

  /** A gap or a violation has improved if it falls below this share of its best. */
  public static final double IMPROVED = 0.99;

  /** A step shows that the cuts still improve if it is this much longer than the last. */
  public static final double LENGTHENED = 1.05;

  /** The merit has improved if it falls by this share of the gap allowed, or of a small depth. */
  public static final double NOTICEABLE = 0.05;

  public static final double NOTICEABLE_DEPTH = 1e-3;

  // The metric

  /** Rows for each column that a large term's Gram product is estimated from. */
  public static final int SAMPLED_ROWS = 25;

  /** Or this share of the rows, if that is more, as it is cheap beside the passes that it saves. */
  public static final double SAMPLED_SHARE = 0.01;

  /** The curvature of a kinked term with subgradient s and range Φ, as a share of s²/Φ. */
  public static final double KINK_CURVATURE = 0.1;

  /** The constraints' part in the metric, against the objective's 1. */
  public static final double CONSTRAINT_SHARE = 0.3;

  /** An active ball of radius r bends the Lagrangian by about this share of ‖∇f‖/r. */
  public static final double BALL_SHARE = 0.3;

  /**
   * The part of the objective's first subgradient, which holds directions that the data leave flat.
   */
  public static final double SUBGRADIENT_SHARE = 0.01;

  /** The share of the diagonal that is added, since the data's columns may be dependent. */
  public static final double REGULARISER = 1e-10;

  /** Further constraints give their diagonal alone, which bounds the memory. */
  public static final long FULL_ENTRIES = 8_000_000;

  // The projections

  /** Beyond so many variables, a full metric and its factors cost too much. */
  public static final int DENSE_VARIABLES = 1000;

  /**
   * Each ℓ1 kink costs the active set several tangents, so more than this go to the dual Newton.
   */
  public static final int DENSE_KINKS = 100;

  /** Each bound that holds costs it a pivot, so a larger simplex does too. */
  public static final int DENSE_SIMPLEX = 300;

  /** Rounds of tangents in one projection. They stay, so later projections go on from them. */
  public static final int TANGENT_ROUNDS = 5;

  /** The objective's exact terms get a new tangent if the old ones miss this share of the depth. */
  public static final double TANGENT_ACCURACY = 0.1;

  /** The dual Newton takes at most so many steps. An inexact projection only weakens a step. */
  public static final int NEWTON_STEPS = 40;

  /** It counts an excess as 0 below this share of the depth, or of the step for a constraint. */
  public static final double OBJECTIVE_ACCURACY = 0.02;

  public static final double CONSTRAINT_ACCURACY = 1e-7;

  /**
   * It drops a linear row that has had no weight for so many steps, as it is cheap to fetch again.
   */
  public static final int IDLE_ROW_STEPS = 5;

  // Dual coordinate ascent

  /** With fewer variables the level steps are as quick, and with screened rows for longer. */
  public static final int ASCENT_VARIABLES = 100;

  public static final int ASCENT_VARIABLES_IF_SCREENED = 300;

  /**
   * After a sweep of all rows, the undecided ones get at most this much work and so many sweeps.
   */
  public static final double EXTRA_WORK = 4;

  public static final int EXTRA_SWEEPS = 50;

  /** The share of a row's curvature that the variable without a ridge is given. */
  public static final double FREE_SHARE = 0.03;

  private Tuning() {}

  /** Evaluations without a better point after which a proof within a radius is accepted. */
  public static int searchEvaluations(int dimension) {
    return dimension <= 300 ? 100 + 5 * dimension : 300;
  }

  /** The most evaluations that are spent on a sample of the rows. */
  public static int sampleSteps(int dimension) {
    return 60 + dimension / 2;
  }

  /** Evaluations in which the gap should fall to a third, or else a full metric is tried. */
  public static int slowEvaluations(int dimension) {
    return 100 + dimension;
  }

  /** Evaluations without any progress after which the search gives up. */
  public static int idleEvaluations(int dimension) {
    return 200 + 10 * Math.min(dimension, 300);
  }

  /** Ascent steps in which the gap should halve. With more variables the level steps are slower. */
  public static int idleAscents(int dimension) {
    return Math.min(300, 30 + dimension / 4);
  }

  /** The cuts that the active set keeps beside the active ones, since they often return. */
  public static int spareCuts(int dimension) {
    return Math.min(600, 100 + 3 * dimension);
  }

  /** The violated rows that it takes in at once. Most rows that a far point violates never bind. */
  public static int rowsAtOnce(int dimension) {
    return 10 + dimension / 4;
  }

  /** The evaluated cuts that the dual Newton keeps, within about 32 MB. */
  public static int newtonCuts(int dimension) {
    return Math.max(12, Math.min(150, 4_000_000 / dimension));
  }

  /** The linear rows that it keeps, within about 128 MB. */
  public static int newtonRows(int dimension) {
    return Math.max(12, Math.min(2000, 16_000_000 / dimension));
  }
}
