package dev.switchback.saved;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.Posted;
import dev.switchback.job.ProblemChecker;
import dev.switchback.model.report.NamedArray;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.request.ModelOutline;
import dev.switchback.problem.request.SavedCall;
import dev.switchback.store.Chore;
import dev.switchback.web.ApiException;
import dev.switchback.web.Bodies;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** A tenant's way to its own models. */
@Component
class SavedModels implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  private final ModelStore store;
  private final VersionCache cache;
  private final ProblemReader reader;
  private final ProblemChecker checker;
  private final DatasetAccess datasets;
  private final Bodies bodies;

  /** Uses are stored apart from the calls, which then never wait for a write. */
  private final Set<String> used = ConcurrentHashMap.newKeySet();

  private final Chore recorder;

  /** The latest version, and whether this request made it. */
  record Saved(SavedModel model, boolean created) {}

  SavedModels(
      ModelStore store,
      VersionCache cache,
      ProblemReader reader,
      ProblemChecker checker,
      DatasetAccess datasets,
      Bodies bodies) {
    this.store = store;
    this.cache = cache;
    this.reader = reader;
    this.checker = checker;
    this.datasets = datasets;
    this.bodies = bodies;
    recorder = new Chore("model-uses", Duration.ofMillis(250), this::recordUses);
  }

  Saved save(Tenant tenant, String name, Posted posted) {
    if (!NAME.matcher(name).matches()) {
      throw ApiException.invalid(
          "",
          "The name %s has other characters than up to 100 letters, digits, '.', '_' and '-', or does not start with a letter or digit. Choose another."
              .formatted(Spelling.quote(name)));
    }
    Members document = Members.of(posted.json(), "");
    // A form's files are new datasets each time, so only its own digest can show it unchanged.
    byte[] digest = posted.datasets().isEmpty() ? document.digest() : posted.digest();
    Optional<String> added =
        store.unchanged(tenant, name, digest).isPresent()
            ? Optional.empty()
            : store.add(tenant, name, check(tenant, document.json(), digest));
    if (added.isPresent()) {
      posted.keep();
    }
    String id = added.orElseGet(() -> find(tenant, name, null));
    return new Saved(
        describe(tenant, store.row(id).orElseThrow(() -> notFound(name, null)), null),
        added.isPresent());
  }

  private ModelStore.Draft check(Tenant tenant, byte[] document, byte[] digest) {
    ModelOutline outline = reader.outline(document, datasets.of(tenant));
    List<NamedArray> values =
        outline.complete()
            ? checker.inspect(reader.read(document, datasets.of(tenant)), OpenProblem::values)
            : List.of();
    return new ModelStore.Draft(
        document,
        digest,
        outline.description(),
        ModelInterface.of(outline, values),
        outline.datasetIds());
  }

  Page<SavedModel> list(Tenant tenant, Paging paging) {
    Page<ModelStore.Row> rows = paging.page(store.list(tenant, paging), ModelStore.Row::id);
    return new Page<>(
        rows.items().stream().map(row -> describe(tenant, row, null)).toList(), rows.next());
  }

  SavedModel get(Tenant tenant, String name, @Nullable Integer version) {
    String id = find(tenant, name, version);
    bodies.reserveForReply(store.documentBytes(id));
    byte[] document = store.document(id).orElseThrow(() -> notFound(name, version));
    return describe(
        tenant,
        store.row(id).orElseThrow(() -> notFound(name, version)),
        new String(document, StandardCharsets.UTF_8));
  }

  ModelStore.Row row(Tenant tenant, String name, @Nullable Integer version) {
    return store.row(find(tenant, name, version)).orElseThrow(() -> notFound(name, version));
  }

  private SavedModel describe(Tenant tenant, ModelStore.Row row, @Nullable String problem) {
    return new SavedModel(
        row.name(),
        row.version(),
        row.createdAt(),
        row.description(),
        row.face().inputs(),
        row.face().values().stream().map(ModelInterface.Value::name).toList(),
        store.versions(tenant, row.name()),
        problem);
  }

  /** The version, for a call. */
  Version open(Tenant tenant, String name, @Nullable Integer number) {
    String id = find(tenant, name, number);
    Version version =
        cache.version(
            id,
            () -> {
              bodies.reserveForReply(store.documentBytes(id));
              ModelStore.Row row = store.row(id).orElseThrow(() -> notFound(name, number));
              byte[] document = store.document(id).orElseThrow(() -> notFound(name, number));
              return new Version(
                  id, name, row.version(), row.face().inputs(), Members.of(document, ""));
            });
    // The call's problem is a copy of the document, which is parsed in its turn.
    bodies.reserveForReply(version.document().bytes());
    used.add(id);
    return version;
  }

  SavedCall savedCall(Version version, Call call) {
    return new SavedCall(call.replaced(), cache.compilationOf(version.id()));
  }

  /** Joins a job's transaction, and keeps the version from deletion until that ends. */
  void hold(Version version) {
    if (!store.touch(version.id())) {
      throw notFound(version.name(), version.number());
    }
  }

  void delete(Tenant tenant, String name, @Nullable Integer version) {
    find(tenant, name, version);
    store.delete(tenant, name, version).forEach(cache::forget);
  }

  private String find(Tenant tenant, String name, @Nullable Integer version) {
    return Optional.of(name)
        .filter(NAME.asMatchPredicate())
        .flatMap(valid -> store.find(tenant, valid, version))
        .orElseThrow(() -> notFound(name, version));
  }

  private static ApiException notFound(String name, @Nullable Integer version) {
    return new ApiException(
        HttpStatus.NOT_FOUND,
        "There is no model %s%s. GET /api/v1/models lists those that are saved."
            .formatted(Spelling.quote(name), version == null ? "" : " with a version " + version));
  }

  private void recordUses() {
    for (String id : List.copyOf(used)) {
      used.remove(id);
      store.touch(id);
    }
  }

  @Override
  public void close() {
    recorder.close();
  }
}
