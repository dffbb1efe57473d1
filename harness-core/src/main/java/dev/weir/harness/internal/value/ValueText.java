package dev.weir.harness.internal.value;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Values as messages print them: short, on one line, and with nothing invisible. */
public final class ValueText {
  private static final int MAX_TEXT = 120;
  private static final int MAX_LINE = 400;
  private static final int MAX_BYTES = 32;

  /** Text that would pass for another type, or blur into the punctuation around it. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile("null|true|false|NaN|[-+]?[0-9.]+| .*|.* |.*[,=\"\\\\{}\\[\\]].*|.*  .*|");

  private ValueText() {}

  /** A value inside a row. */
  public static String of(Value value) {
    StringBuilder out = new StringBuilder();
    append(out, value);
    return cut(out);
  }

  /** A whole row: its fields without braces. */
  public static String row(Value row) {
    if (!(row instanceof Struct struct) || struct.size() == 0) {
      return of(row);
    }
    StringBuilder out = new StringBuilder();
    appendFields(out, struct);
    return cut(out);
  }

  /** Text in quotes, with invisible characters escaped, cut if it is long. */
  public static String quoted(String text) {
    return text.length() <= MAX_TEXT
        ? '"' + visible(text) + '"'
        : '"' + visible(text.substring(0, MAX_TEXT)) + "\"... (" + text.length() + " characters)";
  }

  /** The text with quotes, backslashes and invisible characters escaped as in Java. */
  public static String visible(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints().forEach(point -> appendVisible(out, point));
    return out.toString();
  }

  /** The value's type, for when two values differ in it. */
  public static String typeOf(Value value) {
    if (value instanceof Numeric number) {
      return number.value() instanceof Long
          ? "whole number"
          : number.value() instanceof BigDecimal ? "decimal" : lowerCaseName(number.value());
    } else if (value instanceof Value.Time time) {
      return time.value().getClass().getSimpleName();
    } else if (value instanceof Value.Opaque opaque) {
      return opaque.value().getClass().getName();
    } else if (value instanceof Value.Bool) {
      return "boolean";
    } else if (value instanceof Value.Items) {
      return "list";
    }
    return value instanceof Value.Entries ? "map" : lowerCaseName(value);
  }

  /** A count with its noun: "1 row", "2,670 rows". */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private static String lowerCaseName(Object value) {
    return value.getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  private static void append(StringBuilder out, Value value) {
    if (value instanceof Value.Text text) {
      String shown = quoted(text.value());
      boolean bare =
          shown.length() == text.value().length() + 2
              && text.value().length() <= MAX_TEXT
              && !NEEDS_QUOTES.matcher(text.value()).matches();
      out.append(bare ? text.value() : shown);
    } else if (value instanceof Struct struct) {
      if (struct.layout().isWrapper() && !struct.get(0).isNull()) {
        append(out, struct.get(0));
      } else {
        appendFields(out.append('{'), struct);
        out.append('}');
      }
    } else if (value instanceof Value.Items list) {
      out.append('[');
      for (int i = 0; i < list.items().size() && out.length() <= MAX_LINE; i++) {
        append(out.append(i == 0 ? "" : ", "), list.items().get(i));
      }
      out.append(']');
    } else if (value instanceof Value.Entries map) {
      appendEntries(out, map);
    } else {
      out.append(scalar(value));
    }
  }

  private static String scalar(Value value) {
    if (value instanceof Value.Bytes bytes) {
      int size = bytes.value().length;
      return "0x"
          + HexFormat.of().formatHex(bytes.value(), 0, Math.min(size, MAX_BYTES))
          + (size > MAX_BYTES ? "... (" + count(size, "byte") + ")" : "");
    } else if (value instanceof Value.Time time) {
      return time.value().toString();
    } else if (value instanceof Value.Bool bool) {
      return String.valueOf(bool.value());
    } else if (value instanceof Value.Opaque opaque) {
      return visible(String.valueOf(opaque.value()));
    }
    return value.isNull() ? "null" : value.toString();
  }

  private static void appendFields(StringBuilder out, Struct struct) {
    for (int i = 0; i < struct.size() && out.length() <= MAX_LINE; i++) {
      append(
          out.append(i == 0 ? "" : ", ").append(visible(struct.name(i))).append('='),
          struct.get(i));
    }
  }

  private static void appendEntries(StringBuilder out, Value.Entries map) {
    String separator = "";
    out.append('{');
    for (Value key : map.sortedKeys()) {
      if (out.length() > MAX_LINE) {
        break;
      }
      append(out.append(separator), key);
      append(out.append('='), map.entries().getOrDefault(key, Value.NULL));
      separator = ", ";
    }
    out.append('}');
  }

  private static void appendVisible(StringBuilder out, int point) {
    int escape = "\n\r\t\"\\".indexOf(point);
    if (escape >= 0) {
      out.append('\\').append("nrt\"\\".charAt(escape));
    } else if (isInvisible(point)) {
      for (char unit : Character.toChars(point)) {
        out.append(String.format(Locale.ROOT, "\\u%04X", (int) unit));
      }
    } else {
      out.appendCodePoint(point);
    }
  }

  private static boolean isInvisible(int point) {
    return switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE,
          Character.PRIVATE_USE,
          Character.UNASSIGNED ->
          true;
      case Character.SPACE_SEPARATOR -> point != ' ';
      // Variation selectors and the Hangul and Braille blanks.
      default -> (point >= 0xFE00 && point <= 0xFE0F) || point == 0x3164 || point == 0x2800;
    };
  }

  private static String cut(StringBuilder out) {
    return out.length() <= MAX_LINE ? out.toString() : out.substring(0, MAX_LINE) + "...";
  }
}
