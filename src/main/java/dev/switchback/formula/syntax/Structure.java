package dev.switchback.formula.syntax;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.syntax.Syntax.Name;

/** What a declaration says of a matrix variable. */
public enum Structure {
  GENERAL,
  SYMMETRIC,
  /** Symmetric, with no negative eigenvalue. */
  PSD;

  /** Reads the words that are there, if any. */
  Structure read(TokenCursor tokens) {
    if (MatrixRelations.follows(tokens)) {
      throw fault(
          tokens.peek().span(),
          "A declaration takes no matrix inequality. Write `psd`, or write `symmetric` and put the inequality on its own line.");
    } else if (tokens.accept("psd") || tokens.accept("PSD")) {
      return PSD.read(tokens);
    }
    return tokens.accept("symmetric") ? (this == PSD ? PSD : SYMMETRIC).read(tokens) : this;
  }

  /** In a list of variables, {@code X[2, 2], Y[2, 2] psd} and {@code X, psd} each read two ways. */
  void refuseUnclear(Name name, Statement.Declare before, TokenCursor tokens) {
    if (before.structure() == GENERAL && this != GENERAL) {
      throw fault(
          name.span(),
          "It is unclear whether %s alone is symmetric. Declare each variable on its own line.",
          name.span());
    } else if (name.name().matches("psd|symmetric") && tokens.count(name.name()) == 1) {
      throw fault(
          name.span(),
          "After a comma, %s names another variable. Remove the comma, as in `variable X[3, 3] %s`.",
          name.span(),
          name.name());
    }
  }
}
