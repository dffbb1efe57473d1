package dev.weir;

import dev.weir.internal.Types;
import java.io.Serializable;
import java.lang.reflect.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The name and row type of one input or output of a job. The job reads and writes through it, and a
 * test stubs and captures by it.
 *
 * <p>Two identifiers are equal when name and type are. Within a test, one name has one type.
 *
 * @param <T> the type of a row
 */
public final class IoIdentifier<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final Type type;

  private IoIdentifier(String name, Type type) {
    Objects.requireNonNull(name, "An IoIdentifier needs a name");
    if (name.isBlank() || !name.equals(name.strip())) {
      throw new IllegalArgumentException(
          "An IoIdentifier's name cannot be blank, or start or end with a space: \"" + name + "\"");
    }
    this.name = name;
    this.type = type;
  }

  /** An identifier for rows of a class. A primitive class stands for its wrapper. */
  public static <T> IoIdentifier<T> of(String name, Class<T> type) {
    return new IoIdentifier<>(
        name, Types.boxed(Objects.requireNonNull(type, "An IoIdentifier needs a row type")));
  }

  /**
   * An identifier for rows of a generic type: {@code IoIdentifier.of("counts", new
   * GenericType<KV<String, Long>>() {})}.
   */
  public static <T> IoIdentifier<T> of(String name, GenericType<T> type) {
    return new IoIdentifier<>(name, type.type());
  }

  /** The name, as failure messages and case folders spell it. */
  public String name() {
    return name;
  }

  /** The row type with its type arguments. */
  public Type type() {
    return type;
  }

  /** The row type without its type arguments. */
  @SuppressWarnings("unchecked") // Both factories tie the type to T.
  public Class<T> rawType() {
    return (Class<T>) Types.raw(type);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IoIdentifier<?> id && name.equals(id.name) && type.equals(id.type);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, type);
  }

  @Override
  public String toString() {
    return "\"" + name + "\" (" + Types.simpleName(type) + ")";
  }
}
