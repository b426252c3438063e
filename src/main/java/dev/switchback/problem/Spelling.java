package dev.switchback.problem;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Helps a user who wrote a name that does not exist. */
public final class Spelling {
  private static final int LISTED = 20;
  private static final int LONGEST = 60;

  private Spelling() {}

  /** Suggests the nearest of the known names, or lists them if none is near. */
  public static String suggest(String given, Collection<String> known) {
    return nearest(given, known)
        .map(name -> "Did you mean " + quote(name) + "?")
        .orElseGet(() -> "Use one of " + list(known) + ".");
  }

  /** The user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    return '"' + (text.length() > LONGEST ? start(text) + "…" : text) + '"';
  }

  /** The first few names, in quotes. */
  public static String list(Collection<String> names) {
    return names.stream().limit(LISTED).map(Spelling::quote).collect(Collectors.joining(", "))
        + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
  }

  private static Optional<String> nearest(String given, Collection<String> known) {
    String plain = plain(given);
    return known.stream()
        .filter(name -> near(plain, plain(name)))
        .min(Comparator.comparingInt(name -> distance(plain, plain(name))));
  }

  private static boolean near(String given, String name) {
    int allowed = Math.min(given.length(), name.length()) < 2 ? 0 : 1 + given.length() / 5;
    boolean part =
        Math.min(given.length(), name.length()) >= 3
            && (name.contains(given) || given.contains(name));
    return part
        || (Math.abs(given.length() - name.length()) <= allowed
            && distance(given, name) <= allowed);
  }

  private static String plain(String name) {
    return start(name).toLowerCase(Locale.ROOT).replace("_", "").replace(" ", "");
  }

  private static String start(String text) {
    int end = Math.min(text.length(), LONGEST);
    return text.substring(
        0, end > 0 && Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end);
  }

  /** Edits from a to b, where swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[] older = new int[b.length() + 1];
    int[] old = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        row[j] = Math.min(old[j - 1] + change, Math.min(old[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = old;
      old = row;
    }
    return old[b.length()];
  }
}
