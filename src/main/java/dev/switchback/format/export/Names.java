package dev.switchback.format.export;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Makes the user's names distinct, and safe for every reader of a format. */
final class Names {
  private static final int LONGEST = 200;
  private static final Pattern NOT_IN_MPS = Pattern.compile("[^!-~]|['\"$*]");
  private static final Pattern NOT_IN_LP = Pattern.compile("[^\\w(),.#]");
  private static final Pattern ACCENT = Pattern.compile("\\p{M}");

  /** Keywords, and what a reader would take for the start of a number. */
  private static final Pattern RESERVED_IN_LP =
      Pattern.compile(
          "(?i)|([^a-z_]|e\\d|inf|nan).*|(min|max)(imi[sz]e|imum)?|s\\.?t\\.?|subject|such|bounds?|free"
              + "|gen(erals?)?|integers?|bin(ary|aries)?|semis?|sos[12]?|gencons|pwlobj|scenario|end");

  private static final Pattern RESERVED_IN_MPS =
      Pattern.compile(
          "(?i)|name|obj(sense?|name)|rows|columns|rhs|ranges|bounds?|endata|q(section|matrix|cmatrix)|quadobj|marker|sos|sets");

  private final Export format;
  private final Set<String> taken = new HashSet<>();

  Names(Export format) {
    this.format = format;
  }

  String add(String given) {
    String plain = ACCENT.matcher(Normalizer.normalize(given, Normalizer.Form.NFD)).replaceAll("");
    boolean lp = format == Export.LP;
    plain = lp ? plain.replace('[', '(').replace(']', ')') : plain;
    plain = (lp ? NOT_IN_LP : NOT_IN_MPS).matcher(plain).replaceAll("_");
    plain = plain.substring(0, Math.min(LONGEST, plain.length()));
    plain = (lp ? RESERVED_IN_LP : RESERVED_IN_MPS).matcher(plain).matches() ? "_" + plain : plain;
    String name = plain;
    for (int k = taken.size(); !taken.add(name); k++) {
      name = plain + "#" + k;
    }
    return name;
  }
}
