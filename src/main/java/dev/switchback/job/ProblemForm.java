package dev.switchback.job;

import static dev.switchback.job.FormDocument.MODEL;
import static dev.switchback.job.FormDocument.OPTIONS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.Internal;
import dev.switchback.dataset.DatasetAccess;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Origin;
import dev.switchback.store.Digests;
import dev.switchback.web.ApiException;
import dev.switchback.web.Bodies;
import dev.switchback.web.Body;
import dev.switchback.web.Tenant;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import tools.jackson.databind.json.JsonMapper;

/** Reads a form with a model and its data, part by part, into the JSON request that it means. */
@Internal
public final class ProblemForm {
  /** The part that may repeat, each file of which goes by its own name. Swagger UI needs it. */
  private static final String FILES = "files";

  private static final int MOST_PARTS = 100;

  /** A part this short may be a number or a dataset's id. */
  private static final int SHORT_BYTES = 100;

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final Bodies bodies;
  private final DatasetAccess access;
  private final Tenant tenant;
  private final Map<String, String> digests = new TreeMap<>();
  private final Map<String, byte[]> texts = new LinkedHashMap<>();
  private final Map<String, String> datasets = new LinkedHashMap<>();
  private final Map<String, byte[]> data = new LinkedHashMap<>();
  private long textBytes;
  private int parts;

  private ProblemForm(Bodies bodies, DatasetAccess access, Tenant tenant) {
    this.bodies = bodies;
    this.access = access;
    this.tenant = tenant;
  }

  /** Reads any body. If a form is refused, the datasets that it had made are deleted. */
  public static Posted read(
      Bodies bodies, DatasetAccess access, Tenant tenant, HttpServletRequest request) {
    return read(bodies, access, tenant, request, ProblemForm::finish);
  }

  /** The same for the call of a saved model, which has data and no formulas. */
  public static Posted readCall(
      Bodies bodies, DatasetAccess access, Tenant tenant, HttpServletRequest request) {
    return read(bodies, access, tenant, request, form -> form.join(false));
  }

  private static Posted read(
      Bodies bodies,
      DatasetAccess access,
      Tenant tenant,
      HttpServletRequest request,
      Function<ProblemForm, Posted> finish) {
    if (!Bodies.isForm(request)) {
      return Posted.of(bodies.read(request));
    }
    ProblemForm form = new ProblemForm(bodies, access, tenant);
    try {
      bodies.forEachPart(request, access.maxBytes(), "switchback.datasets.max-bytes", form::add);
      return finish.apply(form);
    } catch (RuntimeException | Error e) {
      form.discard();
      throw e;
    }
  }

  private void add(String field, Body part) throws IOException {
    if (++parts > MOST_PARTS) {
      throw ApiException.tooLarge(
          "The form has more than %s parts. Put the numbers under \"data\" in its part 'options'."
              .formatted(MOST_PARTS));
    }
    String file = Objects.requireNonNullElse(part.fileName(), "");
    String name =
        field.equals(FILES) && !file.isEmpty() ? file.replaceAll(".*[/\\\\]|\\..*", "") : field;
    MessageDigest digest = Digests.sha256();
    BufferedInputStream content = new BufferedInputStream(new DigestInputStream(part, digest));
    content.mark(SHORT_BYTES);
    byte[] head = content.readNBytes(SHORT_BYTES);
    content.reset();
    if (head.length == 0 && file.isEmpty()) {
      // Browsers send each field that was left blank.
      return;
    }
    if (digests.containsKey(name)) {
      throw ApiException.unreadable(
          "The form has two parts named %s. Give each its own name."
              .formatted(Spelling.quote(name)));
    }
    take(
        name,
        file,
        new String(ProblemReader.utf8(head), UTF_8).strip(),
        head.length < SHORT_BYTES,
        content);
    content.transferTo(OutputStream.nullOutputStream());
    digests.put(name, HexFormat.of().formatHex(digest.digest()));
  }

  private void take(String name, String file, String start, boolean whole, InputStream content)
      throws IOException {
    boolean list = start.startsWith("[") && (file.isEmpty() || file.endsWith(".json"));
    if (name.equals(MODEL) || name.equals(OPTIONS) || start.startsWith("{") || list) {
      byte[] text = bodies.read(content, textBytes);
      textBytes += text.length;
      texts.put(name, ProblemReader.utf8(text));
    } else if (whole && NUMBER.matcher(start).matches()) {
      data.put(name, FormDocument.number(Double.parseDouble(start)));
    } else if (whole && file.isEmpty() && start.lines().count() == 1) {
      data.put(name, FormDocument.reference(start));
    } else {
      String id =
          Origin.at(FormDocument.pointer(name))
              .load(() -> upload(content, file.isEmpty() ? name : file));
      datasets.put(name, id);
      data.put(name, FormDocument.reference(id));
    }
  }

  private String upload(InputStream content, String name) {
    try {
      return access.upload(tenant, content, name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Posted finish() {
    if (digests.size() == 1 && texts.size() == 1) {
      byte[] only = texts.values().iterator().next();
      if (!texts.containsKey(MODEL) || new String(only, UTF_8).stripLeading().startsWith("{")) {
        return Posted.of(only);
      }
    }
    return join(true);
  }

  private Posted join(boolean needsModel) {
    byte[] model = texts.remove(MODEL);
    byte[] options = texts.remove(OPTIONS);
    data.putAll(texts);
    byte[] request =
        FormDocument.join(model == null ? null : text(model), options, data, needsModel);
    if (request == null) {
      throw ApiException.unreadable(
          "The form %s. Send a model and its files, as curl -F model=@my.model -F prices=@prices.csv does, or one file of problem JSON alone."
              .formatted(
                  digests.isEmpty()
                      ? "is empty"
                      : "has '"
                          + String.join("', '", digests.keySet())
                          + "', but no part 'model'"));
    }
    byte[] digest = Digests.sha256(JsonMapper.shared().writeValueAsBytes(digests));
    return new Posted(request, digest, datasets, this::discard);
  }

  private static String text(byte[] model) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(model)).toString();
    } catch (CharacterCodingException e) {
      throw ApiException.unreadable("The part 'model' is not UTF-8 text. Save it as UTF-8.");
    }
  }

  private void discard() {
    datasets.values().forEach(id -> access.discard(tenant, id));
  }
}
