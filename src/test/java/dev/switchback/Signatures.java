package dev.switchback;

import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a type offers to callers, as lines of text. */
final class Signatures {
  private static final String PREFIX = "dev.switchback.";

  private Signatures() {}

  /** Each type for callers in a folder of classes, with its members indented below it. */
  static List<String> promisedBy(Path classes) throws IOException {
    try (Stream<Path> files = Files.walk(classes)) {
      return files
          .map(file -> classes.relativize(file).toString().replaceAll("[/\\\\]", "."))
          .filter(name -> name.startsWith(PREFIX) && name.endsWith(".class"))
          .map(name -> name.substring(PREFIX.length(), name.lastIndexOf('.')))
          .sorted()
          .<Class<?>>map(Signatures::load)
          .filter(Signatures::forCallers)
          .flatMap(Signatures::promisedBy)
          .toList();
    }
  }

  private static Stream<String> promisedBy(Class<?> type) {
    Stream<String> members =
        declared(type).filter(m -> !isInternal((AnnotatedElement) m)).map(Signatures::line);
    return Stream.concat(
        Stream.of(shortened(type.getName())),
        Stream.concat(supertypes(type), members).sorted().map(line -> "  " + line));
  }

  /** The type of that name, or null if callers cannot reach it. */
  static Class<?> load(String name) {
    try {
      Class<?> type = Class.forName(PREFIX + name, false, Signatures.class.getClassLoader());
      return isVisible(type.getModifiers()) ? type : null;
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /** The lines that hold of a type, with the members that it inherits. */
  static List<String> offeredBy(Class<?> type) {
    Stream<Member> inherited =
        ancestors(type).flatMap(Signatures::declared).filter(m -> !(m instanceof Constructor<?>));
    return Stream.concat(
            supertypes(type), Stream.concat(declared(type), inherited).map(Signatures::line))
        .toList();
  }

  /** The methods that a caller's own implementation of the type must have. */
  static List<String> demandedBy(Class<?> type) {
    return type.isSealed() || type.isAnnotation() || type.isEnum()
        ? List.of()
        : Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .filter(method -> method.getDeclaringClass().getName().startsWith(PREFIX))
            .map(Signatures::line)
            .toList();
  }

  private static boolean forCallers(Class<?> type) {
    return type != null
        && isVisible(type.getModifiers())
        && !isInternal(type)
        && !isInternal(type.getPackage())
        && (type.getEnclosingClass() == null || forCallers(type.getEnclosingClass()));
  }

  private static Stream<Class<?>> ancestors(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> Stream.concat(Stream.of(parent), ancestors(parent)));
  }

  private static Stream<String> supertypes(Class<?> type) {
    return ancestors(type)
        .filter(parent -> parent != Object.class && parent != Record.class && forCallers(parent))
        .map(parent -> "is " + shortened(parent.getName()))
        .distinct();
  }

  private static Stream<Member> declared(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic());
  }

  private static String line(Member member) {
    String owner = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return shortened(owner + field.getName() + ": " + field.getGenericType().getTypeName());
    }
    String parameters =
        Stream.of(((Executable) member).getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", ", "(", ")"));
    return shortened(
        member instanceof Method method
            ? owner
                + method.getName()
                + parameters
                + ": "
                + method.getGenericReturnType().getTypeName()
            : "new" + parameters);
  }

  private static String shortened(String text) {
    return text.replace(PREFIX, "").replace("java.lang.", "");
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static boolean isInternal(AnnotatedElement element) {
    return element.isAnnotationPresent(Internal.class);
  }
}
