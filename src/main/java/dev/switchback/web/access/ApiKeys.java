package dev.switchback.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.store.Digests;
import dev.switchback.web.Tenant;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.boot.diagnostics.FailureAnalyzedException;

/** The keys and their tenants. A tenant may have several, so that a key can be replaced. */
final class ApiKeys {
  private static final Pattern ENTRY = Pattern.compile("\\s*([^:\\s]+)\\s*:\\s*([!-~]+)\\s*");

  private final List<Key> keys = new ArrayList<>();

  private record Key(Tenant tenant, byte[] digest) {}

  ApiKeys(List<String> entries) {
    for (String entry : entries) {
      Matcher parts = ENTRY.matcher(entry);
      if (!parts.matches()) {
        throw refusal("is not name:key, with a key of ASCII characters and no spaces");
      }
      if (tenantOf(parts.group(2)).isPresent()) {
        throw refusal("repeats an earlier key");
      }
      keys.add(new Key(new Tenant(parts.group(1)), digest(parts.group(2))));
    }
  }

  List<Tenant> tenants() {
    return keys.stream().map(Key::tenant).toList();
  }

  boolean isEmpty() {
    return keys.isEmpty();
  }

  /** Compares digests of equal length with every key, so that time tells nothing about any. */
  Optional<Tenant> tenantOf(String key) {
    byte[] digest = digest(key);
    Tenant found = null;
    for (Key known : keys) {
      if (MessageDigest.isEqual(known.digest(), digest)) {
        found = known.tenant();
      }
    }
    return Optional.ofNullable(found);
  }

  private static byte[] digest(String key) {
    return Digests.sha256(key.getBytes(UTF_8));
  }

  /** Spring's usual report of a bad setting would print its value. */
  private RuntimeException refusal(String fault) {
    return new FailureAnalyzedException(
        "Entry %s of switchback.api-keys %s.".formatted(keys.size() + 1, fault),
        "Give the keys as name:key,name:key.");
  }
}
