package dev.weir.internal;

import java.nio.channels.ClosedByInterruptException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An exception as plain text, for a dead letter. Taking the facts never fails, whatever the
 * exception's own methods do.
 *
 * @param types the exception's class and superclasses, then those of its causes
 */
public record ErrorFacts(String type, List<String> types, String message, String stackTrace) {
  /** Where an input, a message or a stack trace is cut. */
  public static final int MAX_CHARS = 65_536;

  private static final int MAX_CAUSES = 32;

  public static ErrorFacts of(Throwable error) {
    Set<String> types = new LinkedHashSet<>();
    StringBuilder trace = new StringBuilder();
    for (Throwable link : causeChain(error)) {
      for (Class<?> type = link.getClass(); type != Object.class; type = type.getSuperclass()) {
        types.add(type.getName());
      }
      appendTrace(trace, link);
    }
    return new ErrorFacts(
        error.getClass().getName(), List.copyOf(types), messageOf(error), cut(trace.toString()));
  }

  /** The input as a dead letter holds it, even if it is null or its {@code toString} throws. */
  public static String describeInput(@Nullable Object input) {
    if (input == null) {
      return "null";
    }
    return cut(
        orElse(() -> textOf(input), "<" + input.getClass().getName() + ": toString() failed>"));
  }

  /**
   * Whether the error is about the worker and not the row: the JVM is failing, the classpath is
   * broken or the thread was interrupted. Such an error must stop the job, even when it is wrapped.
   */
  public static boolean isFatal(Throwable error) {
    return causeChain(error).stream()
        .anyMatch(
            link ->
                link instanceof VirtualMachineError
                    || link instanceof LinkageError
                    || link instanceof InterruptedException
                    || link instanceof ClosedByInterruptException);
  }

  /** The error and then its causes, ending where they loop. */
  public static List<Throwable> causeChain(Throwable error) {
    List<Throwable> chain = new ArrayList<>();
    Throwable link = error;
    while (link != null && chain.size() < MAX_CAUSES && !holds(chain, link)) {
      chain.add(link);
      try {
        link = link.getCause();
      } catch (RuntimeException brokenOverride) {
        break;
      }
    }
    return chain;
  }

  @SuppressWarnings("ReferenceEquality") // An exception's own equals may throw or lie.
  private static boolean holds(List<Throwable> chain, Throwable link) {
    return chain.stream().anyMatch(seen -> seen == link);
  }

  private static String textOf(Object input) {
    if (input instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.UTF_8);
    } else if (input.getClass().isArray()) {
      String nested = Arrays.deepToString(new Object[] {input});
      return nested.substring(1, nested.length() - 1);
    }
    return input.toString();
  }

  private static String messageOf(Throwable error) {
    return cut(
        orElse(() -> Objects.requireNonNullElse(error.getMessage(), ""), "<getMessage() failed>"));
  }

  private static void appendTrace(StringBuilder trace, Throwable link) {
    String message = messageOf(link);
    trace.append(trace.isEmpty() ? "" : "Caused by: ").append(link.getClass().getName());
    trace.append(message.isEmpty() ? "" : ": " + message).append('\n');
    for (StackTraceElement frame : orElse(link::getStackTrace, new StackTraceElement[0])) {
      trace.append("\tat ").append(frame).append('\n');
    }
  }

  private static <T> T orElse(Supplier<T> usersCode, T fallback) {
    try {
      return Objects.requireNonNullElse(usersCode.get(), fallback);
    } catch (Exception | AssertionError | StackOverflowError broken) {
      // A toString over a cyclic object overflows the stack; that says nothing about the JVM.
      return fallback;
    }
  }

  private static String cut(String text) {
    if (text.length() <= MAX_CHARS) {
      return text;
    }
    int end = Character.isHighSurrogate(text.charAt(MAX_CHARS - 1)) ? MAX_CHARS - 1 : MAX_CHARS;
    return text.substring(0, end) + "... [cut; " + text.length() + " characters in all]";
  }
}
