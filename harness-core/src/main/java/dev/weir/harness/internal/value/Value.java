package dev.weir.harness.internal.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An immutable value that belongs to no engine. Two are equal when their content is. */
public sealed interface Value
    permits Value.Null,
        Value.Bool,
        Value.Text,
        Value.Bytes,
        Value.Time,
        Value.Items,
        Value.Entries,
        Value.Opaque,
        Numeric,
        Struct {
  Value NULL = new Null();

  default boolean isNull() {
    return this instanceof Null;
  }

  /** No value. */
  final class Null implements Value {
    private Null() {}

    @Override
    public String toString() {
      return "null";
    }
  }

  /** True or false. */
  record Bool(boolean value) implements Value {}

  /** Text, which also stands for characters, enum constants and UUIDs. */
  record Text(String value) implements Value {}

  /** Bytes. The array is never changed. */
  @SuppressWarnings("ArrayRecordComponent") // equals and hashCode go by content.
  record Bytes(byte[] value) implements Value {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Bytes bytes && Arrays.equals(value, bytes.value);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(value);
    }
  }

  /** One of the {@code java.time} values that {@link Kind} lists. */
  record Time(Object value) implements Value {}

  /** A list, or a set, whose items are kept sorted so that equal sets are equal lists. */
  record Items(List<Value> items, boolean ordered) implements Value {
    public Items {
      if (!ordered) {
        items = new ArrayList<>(items);
        items.sort(ValueOrder::compare);
      }
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Items list && items.equals(list.items);
    }

    @Override
    public int hashCode() {
      int hash = items.size();
      for (Value item : items) {
        hash = Struct.scatter(hash + item.hashCode());
      }
      return hash;
    }
  }

  /** A map. A key that is absent differs from one that holds null. */
  record Entries(Map<Value, Value> entries) implements Value {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Entries map && entries.equals(map.entries);
    }

    /** A map's own hash code is the same for many maps of small numbers. */
    @Override
    public int hashCode() {
      int hash = 0;
      for (Map.Entry<Value, Value> entry : entries.entrySet()) {
        hash +=
            Struct.scatter(Struct.scatter(entry.getKey().hashCode()) + entry.getValue().hashCode());
      }
      return hash;
    }

    public List<Value> sortedKeys() {
      return entries.keySet().stream().sorted(ValueOrder::compare).toList();
    }
  }

  /** An object whose fields cannot be read, so that its own {@code equals} decides. */
  record Opaque(Object value) implements Value {}
}
