package dev.switchback.format.cell;

import dev.switchback.problem.Spelling;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** A column's distinct values in the order first met, each with its spelling, up to a limit. */
public final class Levels<K> {
  /** What a level takes in memory beside its characters, counted in characters. */
  private static final int OVERHEAD = 40;

  private final int most;
  private final AtomicLong spareChars;
  private final Map<K, Integer> positions = new LinkedHashMap<>();
  private final List<String> spellings = new ArrayList<>();
  private boolean tooMany;

  /** All the columns of a file draw on the same spare characters. */
  Levels(int most, AtomicLong spareChars) {
    this.most = most;
    this.spareChars = spareChars;
  }

  /** The value's position, or 0 once there are too many to keep. */
  int position(K value, Supplier<String> spelling) {
    Integer known = tooMany ? Integer.valueOf(0) : positions.get(value);
    if (known != null) {
      return known;
    }
    String text = spelling.get();
    positions.put(value, spellings.size());
    spellings.add(text);
    tooMany = spareChars.addAndGet(-OVERHEAD - text.length()) < 0 || spellings.size() > most;
    if (tooMany) {
      spellings.forEach(level -> spareChars.addAndGet(OVERHEAD + level.length()));
      positions.clear();
      spellings.clear();
    }
    return positions.getOrDefault(value, 0);
  }

  public List<K> values() {
    return List.copyOf(positions.keySet());
  }

  public List<String> spellings() {
    return List.copyOf(spellings);
  }

  /** What the user should know before the column becomes indicator columns. */
  Optional<String> doubt() {
    if (tooMany) {
      return Optional.of(
          "has too many distinct values to be used in a problem (switchback.datasets.max-levels).");
    }
    Map<String, String> byLook = new HashMap<>();
    for (String level : spellings) {
      String look = Normalizer.normalize(level, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String twin =
          byLook.put(look.endsWith(".") ? look.substring(0, look.length() - 1) : look, level);
      if (twin != null) {
        return Optional.of(
            "holds both %s and %s, which count as different values."
                .formatted(Spelling.quote(twin), Spelling.quote(level)));
      }
    }
    return Optional.empty();
  }
}
