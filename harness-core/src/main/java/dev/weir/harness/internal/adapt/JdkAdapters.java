package dev.weir.harness.internal.adapt;

import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Value;
import dev.weir.internal.ErrorFacts;
import dev.weir.internal.Types;
import java.lang.reflect.Type;
import java.net.URI;
import java.nio.ByteBuffer;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Currency;
import java.util.Date;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** JDK types that stand for a simpler one. */
@SuppressWarnings("JavaUtilDate") // Users' rows hold them.
final class JdkAdapters {
  private JdkAdapters() {}

  static @Nullable Adapter forType(Type type) {
    Class<?> raw = Types.raw(type);
    if (raw == Timestamp.class) {
      return Adapters.via(Timestamp.class, Instant.class, Timestamp::toInstant, Timestamp::from);
    } else if (raw == java.sql.Date.class) {
      return Adapters.via(
          java.sql.Date.class, LocalDate.class, java.sql.Date::toLocalDate, java.sql.Date::valueOf);
    } else if (raw == java.sql.Time.class) {
      return Adapters.via(
          java.sql.Time.class, LocalTime.class, java.sql.Time::toLocalTime, java.sql.Time::valueOf);
    } else if (raw == Date.class) {
      return Adapters.via(Date.class, Instant.class, JdkAdapters::toInstant, JdkAdapters::toDate);
    } else if (ByteBuffer.class.isAssignableFrom(raw)) {
      return Adapters.via(ByteBuffer.class, byte[].class, JdkAdapters::remaining, ByteBuffer::wrap);
    } else if (CharSequence.class.isAssignableFrom(raw)) {
      return asText(CharSequence.class, text -> text);
    } else if (raw == URI.class) {
      return asText(URI.class, URI::create);
    } else if (raw == Currency.class) {
      return asText(Currency.class, Currency::getInstance);
    } else if (ZoneId.class.isAssignableFrom(raw)) {
      return asText(ZoneId.class, ZoneId::of);
    } else if (Throwable.class.isAssignableFrom(raw)) {
      return asText(Throwable.class, JdkAdapters::describe, JdkAdapters::refuseException);
    }
    return raw == Optional.class ? optional(Adapters.argument(type, Optional.class, 0)) : null;
  }

  private static <T> Adapter asText(Class<T> type, Function<String, T> parse) {
    return asText(type, Object::toString, parse);
  }

  private static <T> Adapter asText(
      Class<T> type, Function<T, String> print, Function<String, T> parse) {
    return Adapters.via(
        type,
        String.class,
        print,
        text -> {
          try {
            return parse.apply(text);
          } catch (RuntimeException invalid) {
            throw new MisfitException(
                "\"" + text + "\" is no " + type.getSimpleName() + ": " + invalid.getMessage(),
                invalid);
          }
        });
  }

  private static String describe(Throwable error) {
    ErrorFacts facts = ErrorFacts.of(error);
    return facts.type() + ": " + facts.message();
  }

  private static Throwable refuseException(String text) {
    throw new IllegalArgumentException("a fixture cannot name a class to be instantiated");
  }

  private static Instant toInstant(Date date) {
    // java.sql.Date refuses toInstant().
    return date instanceof Timestamp precise
        ? precise.toInstant()
        : Instant.ofEpochMilli(date.getTime());
  }

  private static Date toDate(Instant instant) {
    Date date = Date.from(instant);
    if (!date.toInstant().equals(instant)) {
      throw new MisfitException(instant + " is finer than the milliseconds of a Date", null);
    }
    return date;
  }

  private static byte[] remaining(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  private static Adapter optional(Adapter content) {
    return new Adapter() {
      @Override
      public Shape shape() {
        return content.shape();
      }

      @Override
      public Value toValue(Object element) {
        return content.toValueOrNull(
            element instanceof Optional<?> optional ? optional.orElse(null) : element);
      }

      @Override
      public Object toElement(Value value) {
        return Optional.ofNullable(content.toElementOrNull(value));
      }

      @Override
      public Object toElementOrNull(Value value) {
        return toElement(value);
      }
    };
  }
}
