package dev.weir;

import dev.weir.internal.Types;
import java.lang.reflect.Type;

/**
 * A type with its type arguments, written as {@code new GenericType<KV<String, Long>>() {}}. Every
 * argument must be an actual type: a type variable is gone at run time, and is refused.
 *
 * @param <T> the type
 */
public abstract class GenericType<T> {
  private final Type type;

  /** Reads the type from the subclass's declaration. */
  protected GenericType() {
    Type declared = Types.argument(getClass(), GenericType.class, 0);
    if (!Types.isConcrete(declared)) {
      throw new IllegalArgumentException(
          "GenericType<"
              + declared.getTypeName()
              + "> holds a type variable, which is unknown at run time. Spell the type out, as in"
              + " new GenericType<KV<String, Long>>() {}");
    }
    this.type = declared;
  }

  /** The type that the subclass names. */
  public final Type type() {
    return type;
  }

  @Override
  public final String toString() {
    return Types.simpleName(type);
  }
}
