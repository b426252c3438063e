package dev.switchback;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** A multipart form, built part by part. */
public final class Multipart {
  private static final String BOUNDARY = "switchback-boundary";

  private final ByteArrayOutputStream body = new ByteArrayOutputStream();

  public Multipart field(String name, String text) {
    return part("name=\"" + name + "\"", text.getBytes(UTF_8));
  }

  public Multipart file(String name, String fileName, byte[] content) {
    return part("name=\"" + name + "\"; filename=\"" + fileName + "\"", content);
  }

  public Multipart file(String name, String fileName, String content) {
    return file(name, fileName, content.getBytes(UTF_8));
  }

  private Multipart part(String names, byte[] content) {
    body.writeBytes(
        "--%s\r\nContent-Disposition: form-data; %s\r\n\r\n"
            .formatted(BOUNDARY, names)
            .getBytes(UTF_8));
    body.writeBytes(content);
    body.writeBytes("\r\n".getBytes(UTF_8));
    return this;
  }

  public Reply post(Api api, String path) {
    return post(api, path, "multipart/form-data");
  }

  public Reply post(Api api, String path, String type) {
    return send(api, "POST", path, type);
  }

  public Reply put(Api api, String path) {
    return send(api, "PUT", path, "multipart/form-data");
  }

  private Reply send(Api api, String method, String path, String type) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    whole.writeBytes(body.toByteArray());
    whole.writeBytes(("--" + BOUNDARY + "--\r\n").getBytes(UTF_8));
    return api.with("Content-Type", type + "; boundary=" + BOUNDARY)
        .send(method, path, whole.toByteArray());
  }
}
