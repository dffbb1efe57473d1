package dev.weir.harness.internal.adapt;

import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Makes and fills the collection or map that a declared type asks for. */
final class Containers {
  private Containers() {}

  /** The first candidate that is a {@code type}, or else a new {@code type} itself. */
  @SafeVarargs
  @SuppressWarnings("unchecked") // The caller checked that type is the same kind of container.
  static <C> C create(Class<?> type, Supplier<C>... candidates) {
    for (Supplier<C> candidate : candidates) {
      C container = candidate.get();
      if (type.isInstance(container)) {
        return container;
      }
    }
    try {
      return (C) type.getConstructor().newInstance();
    } catch (ReflectiveOperationException noWay) {
      throw new MisfitException(
          type.getName()
              + " has no public constructor without parameters. Declare the field as a List, Set"
              + " or Map, or give the rows as objects",
          noWay);
    }
  }

  /** Runs {@code add}; sorted containers refuse null and what is not comparable. */
  static boolean add(Class<?> type, Value value, BooleanSupplier add) {
    try {
      return add.getAsBoolean();
    } catch (NullPointerException | ClassCastException refused) {
      throw new MisfitException(
          type.getSimpleName() + " cannot hold " + ValueText.of(value), refused);
    }
  }
}
