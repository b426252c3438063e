package dev.switchback.dataset.registered;

import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.Location;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The columns that folders such as year=2024 give. Spark hands them over as text, since its own
 * guess reads 1D as a number, and merges 01 with 1.
 */
final class FolderKeys {
  private static final Pattern HOST = Pattern.compile("^[^/]*:(//[^/]*)?");
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,15}(\\.\\d+)?");
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private final List<String> names;
  private final List<Set<String>> values = new ArrayList<>();

  /** Refuses files under different keys, as Spark would leave out those under none. */
  FolderKeys(Location location, Listing listing) {
    String first = listing.files().get(0).path();
    names = pairs(location, first).stream().map(pair -> pair[0]).toList();
    names.forEach(name -> values.add(new HashSet<>()));
    for (Listing.Entry file : listing.files()) {
      List<String[]> pairs = pairs(location, file.path());
      if (!pairs.stream().map(pair -> pair[0]).toList().equals(names)) {
        throw RemoteFailure.invalid(
            "The files %s and %s do not lie in folders of the same keys, such as year=2024. Move one of them, or register a folder further down."
                .formatted(first, file.path()));
      }
      for (int k = 0; k < pairs.size(); k++) {
        values.get(k).add(pairs.get(k)[1]);
      }
    }
    values.forEach(own -> own.remove(NO_VALUE));
  }

  private static List<String[]> pairs(Location location, String file) {
    List<String> segments = List.of(HOST.matcher(file).replaceFirst("").substring(1).split("/"));
    return segments.stream()
        .limit(segments.size() - 1)
        .skip(location.segments().size())
        .filter(folder -> folder.contains("="))
        .map(folder -> folder.split("=", 2))
        .toList();
  }

  boolean has(String name) {
    return names.contains(name);
  }

  /** Numbers, unless two spellings would become one number; days; or text. */
  DataTable.Kind kind(String name) {
    Set<String> own = values.get(names.indexOf(name));
    if (own.stream().allMatch(NUMBER.asMatchPredicate())
        && own.stream().map(Double::valueOf).distinct().count() == own.size()) {
      return DataTable.Kind.NUMBER;
    }
    return own.stream().allMatch(day -> DAY.matcher(day).matches() && Dates.parse(day).isPresent())
        ? DataTable.Kind.DATE
        : DataTable.Kind.TEXT;
  }
}
