package dev.switchback.web;

import io.swagger.v3.oas.annotations.Parameter;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/**
 * The query parameters of a list, newest first. Fetch with {@code id < :before ORDER BY id DESC
 * LIMIT :fetchSize} and pass the rows to {@link #page}.
 */
@ParameterObject
public record Paging(
    @Parameter(description = "The most items in a page, up to 1000; 50 if absent")
        @Nullable Integer limit,
    @Parameter(description = "The id of the last item seen; `next` fills it in")
        @Nullable String after) {
  private static final int DEFAULT_LIMIT = 50;
  private static final int MAX_LIMIT = 1000;
  private static final String ABOVE_EVERY_ID = "z";

  public String before() {
    if (after == null || after.isEmpty()) {
      return ABOVE_EVERY_ID;
    }
    if (!after.matches("[\\w-]+")) {
      throw ApiException.unreadable(
          "The parameter 'after' is '%s', which is no id. Follow the page's 'next'."
              .formatted(after));
    }
    return after;
  }

  /** One more than a page holds, to learn whether another follows. */
  public int fetchSize() {
    int size = limit == null ? DEFAULT_LIMIT : limit;
    if (size < 1 || size > MAX_LIMIT) {
      throw ApiException.invalid(
          "",
          "The parameter 'limit' is %s. Give a number from 1 to %s.".formatted(size, MAX_LIMIT));
    }
    return size + 1;
  }

  public <T> Page<T> page(List<T> fetched, Function<T, String> id) {
    if (fetched.size() < fetchSize()) {
      return new Page<>(fetched, null);
    }
    List<T> items = fetched.subList(0, fetched.size() - 1);
    String next =
        ServletUriComponentsBuilder.fromCurrentRequest()
            .scheme(null)
            .host(null)
            .port(null)
            .replaceQueryParam("after", id.apply(items.get(items.size() - 1)))
            .build()
            .toUriString();
    return new Page<>(items, next);
  }
}
