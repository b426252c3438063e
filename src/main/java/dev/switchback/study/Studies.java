package dev.switchback.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.switchback.dataset.DatasetAccess;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.Round;
import dev.switchback.solve.Dialogue;
import dev.switchback.solve.Evaluation;
import dev.switchback.solve.Result;
import dev.switchback.store.Ids;
import dev.switchback.web.ApiException;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A tenant's way to its own studies. Every method refuses the id of anyone else's. */
@Component
class Studies {
  private final StudyStore store;
  private final IdleSessions idle;
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final MemoryBudget budget;

  /** Requests for one study take turns here. Between replicas, the store picks the winner. */
  private final LoadingCache<String, Object> turns =
      Caffeine.newBuilder().weakValues().build(id -> new Object());

  Studies(
      StudyStore store,
      IdleSessions idle,
      ProblemReader reader,
      DatasetAccess datasets,
      MemoryBudget budget) {
    this.store = store;
    this.idle = idle;
    this.reader = reader;
    this.datasets = datasets;
    this.budget = budget;
  }

  Study create(Tenant tenant, byte[] problem) {
    ProblemDraft draft = reader.read(problem, datasets.of(tenant));
    Session session = new Session(draft, budget);
    long began = System.nanoTime();
    Position first =
        closingOnFailure(
            session,
            () -> {
              Position position = position(Ids.next(), draft.name(), null, session, null, 0, began);
              byte[] state = session.dialogue().save().orElse(null);
              store.insert(tenant, position, problem, draft.datasetIds(), state);
              return position;
            });
    park(first.study(), session);
    return first.study();
  }

  Study play(Tenant tenant, String id, byte[] body) {
    byte[] fingerprint = Fingerprint.of(body);
    synchronized (turns.get(id)) {
      Position at = find(tenant, id);
      if (at.follows(fingerprint)) {
        return at.study();
      }
      if (at.study().finished()) {
        throw ApiException.conflict(
            "The study has finished as %s, and takes no more rounds. Start a new one."
                .formatted(at.study().status()));
      }
      Session session = resume(tenant, at.study());
      if (session.round() > at.study().round()) {
        idle.put(id, session);
        return afterLosing(find(tenant, id), at.study().round(), fingerprint);
      }
      Evaluation evaluation;
      try {
        evaluation = read(tenant, at.study(), body, session);
      } catch (RuntimeException | Error refusal) {
        idle.put(id, session);
        throw refusal;
      }
      Optional<Study> next =
          closingOnFailure(session, () -> advance(tenant, at, evaluation, fingerprint, session));
      next.ifPresentOrElse(study -> park(study, session), session::close);
      return next.orElseGet(() -> afterLosing(find(tenant, id), evaluation.round(), fingerprint));
    }
  }

  /** The study's session at the study's round, or past it if another replica has just moved on. */
  private Session resume(Tenant tenant, Study study) {
    String id = study.id();
    Optional<Session> kept = idle.take(id);
    if (kept.isPresent() && kept.get().round() > study.round()) {
      // The store has gone back, as when a backup is restored.
      kept.get().close();
      kept = Optional.empty();
    }
    Session session = kept.orElseGet(() -> load(tenant, id));
    if (kept.isPresent() && session.round() == study.round()) {
      return session;
    }
    return closingOnFailure(
        session,
        () -> {
          store
              .saved(id, session.round())
              .ifPresent(saved -> session.restore(saved.nextRound(), saved.state()));
          while (session.round() < study.round()) {
            session.play(store.round(id, session.round()).orElseThrow(() -> notFound(id)));
          }
          return session;
        });
  }

  private Session load(Tenant tenant, String id) {
    byte[] problem = store.problem(id).orElseThrow(() -> notFound(id));
    return new Session(reader.read(problem, datasets.of(tenant)), budget);
  }

  private Evaluation read(Tenant tenant, Study study, byte[] body, Session session) {
    List<MemoryBudget.Lease> leases = new ArrayList<>();
    Consumer<Memory> admit = need -> leases.add(session.borrow(need));
    try (Round round = reader.readRound(body, session.problem(), datasets.of(tenant), admit)) {
      if (round.number() != study.round()) {
        throw wrongRound(round.number(), study);
      }
      return Evaluations.of(round, Objects.requireNonNull(study.x()), session.dialogue());
    } finally {
      leases.forEach(MemoryBudget.Lease::close);
    }
  }

  /** Empty if another replica stored this round first. */
  private Optional<Study> advance(
      Tenant tenant, Position at, Evaluation evaluation, byte[] fingerprint, Session session) {
    long began = System.nanoTime();
    session.play(evaluation);
    Study before = at.study();
    Position next =
        position(
            before.id(),
            before.name(),
            before.createdAt(),
            session,
            fingerprint,
            at.seconds(),
            began);
    return store.advance(tenant, evaluation, next, session.dialogue().save().orElse(null))
        ? Optional.of(next.study())
        : Optional.empty();
  }

  private static Position position(
      String id,
      @Nullable String name,
      @Nullable Instant createdAt,
      Session session,
      byte @Nullable [] fingerprint,
      double secondsBefore,
      long began) {
    Dialogue dialogue = session.dialogue();
    Result result = dialogue.result(secondsBefore + (System.nanoTime() - began) / 1e9);
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    Study study =
        new Study(
            id,
            name,
            session.round(),
            dialogue.finished() ? result.x() : dialogue.point(),
            dialogue.finished(),
            result.status(),
            new String(ResultJson.write(result), UTF_8),
            createdAt == null ? now : createdAt,
            now);
    return new Position(study, fingerprint, result.seconds());
  }

  private static Study afterLosing(Position winner, long round, byte[] fingerprint) {
    if (winner.follows(fingerprint)) {
      return winner.study();
    }
    throw wrongRound(round, winner.study());
  }

  private static ApiException wrongRound(long posted, Study study) {
    String why =
        posted >= 1 && posted < study.round()
            ? "Round %d has been played, and only the latest can be repeated, with the same body."
            : "Round %d is not on offer.";
    return ApiException.conflict(
        "%s The study waits for round %d: GET %s/%s gives its x."
            .formatted(why.formatted(posted), study.round(), StudyController.PATH, study.id()));
  }

  /** A session that has failed may be ahead of the store, so it is never used again. */
  private static <T> T closingOnFailure(Session session, Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      session.close();
      throw e;
    }
  }

  private void park(Study study, Session session) {
    if (study.finished()) {
      session.close();
    } else {
      idle.put(study.id(), session);
    }
  }

  Study get(Tenant tenant, String id) {
    return find(tenant, id).study();
  }

  Page<Study> list(Tenant tenant, Paging paging) {
    return paging.page(store.list(tenant, paging), Study::id);
  }

  void delete(Tenant tenant, String id) {
    synchronized (turns.get(id)) {
      store.delete(get(tenant, id).id());
      idle.take(id).ifPresent(Session::close);
    }
  }

  private Position find(Tenant tenant, String id) {
    return store.find(tenant, id).orElseThrow(() -> notFound(id));
  }

  private static ApiException notFound(String id) {
    return ApiException.notFound("study", id);
  }
}
