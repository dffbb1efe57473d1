package dev.weir.internal;

import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Generic types. What {@link #resolve} and {@link #argument} return has no wildcards, and is
 * serializable when {@link #isConcrete} holds.
 */
public final class Types {
  private Types() {}

  public static Class<?> raw(Type type) {
    if (type instanceof Class<?> plain) {
      return plain;
    } else if (type instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    } else if (type instanceof GenericArrayType array) {
      return raw(array.getGenericComponentType()).arrayType();
    } else if (type instanceof WildcardType wildcard) {
      return raw(wildcard.getUpperBounds()[0]);
    }
    return raw(((TypeVariable<?>) type).getBounds()[0]);
  }

  public static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }

  public static Type parameterized(Class<?> raw, Type... arguments) {
    return new Parameterized(raw, List.of(arguments));
  }

  /** The type of a member of {@code owner}, with the owner's type arguments filled in. */
  public static Type resolve(Type owner, Type member) {
    if (member instanceof TypeVariable<?> variable) {
      return variable.getGenericDeclaration() instanceof Class<?> declaring
              && declaring.isAssignableFrom(raw(owner))
          ? argument(
              owner, declaring, Arrays.asList(declaring.getTypeParameters()).indexOf(variable))
          : variable;
    } else if (member instanceof ParameterizedType generic) {
      return new Parameterized(
          raw(generic),
          Arrays.stream(generic.getActualTypeArguments()).map(t -> resolve(owner, t)).toList());
    } else if (member instanceof GenericArrayType array) {
      return raw(resolve(owner, array.getGenericComponentType())).arrayType();
    } else if (member instanceof WildcardType wildcard) {
      return resolve(owner, wildcard.getUpperBounds()[0]);
    }
    return member;
  }

  /** What {@code type} gives a supertype's parameter; the variable itself if it gives nothing. */
  public static Type argument(Type type, Class<?> supertype, int index) {
    Class<?> raw = raw(type);
    if (raw == supertype) {
      return type instanceof ParameterizedType generic
          ? resolve(Object.class, generic.getActualTypeArguments()[index])
          : supertype.getTypeParameters()[index];
    }
    for (Type parent : raw.getGenericInterfaces()) {
      if (supertype.isAssignableFrom(raw(parent))) {
        return argument(resolve(type, parent), supertype, index);
      }
    }
    return argument(resolve(type, raw.getGenericSuperclass()), supertype, index);
  }

  /** Whether the type is free of type variables. */
  public static boolean isConcrete(Type type) {
    return type instanceof ParameterizedType generic
        ? Arrays.stream(generic.getActualTypeArguments()).allMatch(Types::isConcrete)
        : type instanceof Class<?>;
  }

  /** The type as source code with imports would spell it. */
  public static String simpleName(Type type) {
    if (type instanceof ParameterizedType generic) {
      return spell(generic, Types::simpleName);
    }
    return type instanceof Class<?> plain && !plain.isAnonymousClass()
        ? plain.getSimpleName()
        : type.getTypeName();
  }

  private static String spell(ParameterizedType type, Function<Type, String> name) {
    return Arrays.stream(type.getActualTypeArguments())
        .map(name)
        .collect(Collectors.joining(", ", name.apply(type.getRawType()) + "<", ">"));
  }

  /** The JDK's own implementation is not serializable, and identifiers travel inside jobs. */
  private record Parameterized(Class<?> raw, List<Type> arguments)
      implements ParameterizedType, Serializable {
    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(Type[]::new);
    }

    @Override
    public Type getRawType() {
      return raw;
    }

    @Override
    public @Nullable Type getOwnerType() {
      return raw.getDeclaringClass();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ParameterizedType generic
          && raw.equals(generic.getRawType())
          && Objects.equals(getOwnerType(), generic.getOwnerType())
          && Arrays.equals(getActualTypeArguments(), generic.getActualTypeArguments());
    }

    @Override
    public int hashCode() {
      return arguments.hashCode() ^ Objects.hashCode(getOwnerType()) ^ raw.hashCode();
    }

    @Override
    public String toString() {
      return spell(this, Type::getTypeName);
    }
  }
}
