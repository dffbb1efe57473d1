package dev.weir.harness.internal.adapt;

import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Arrays, lists, sets and other iterables. */
final class CollectionAdapter implements Adapter {
  private final Class<?> type;
  private final Adapter item;
  private final boolean ordered;

  CollectionAdapter(Class<?> type, Adapter item) {
    this.type = type;
    this.item = item;
    this.ordered = !Set.class.isAssignableFrom(type);
  }

  /** A record that is iterable has other fields too, and a path iterates over paths for ever. */
  static boolean handles(Class<?> type) {
    return Iterable.class.isAssignableFrom(type)
        && !Path.class.isAssignableFrom(type)
        && (Collection.class.isAssignableFrom(type)
            || type.isInterface()
            || type.isAnonymousClass()
            || type.isSynthetic()
            || type.getName().startsWith("org.apache."));
  }

  @Override
  public Shape shape() {
    return new Shape.Items(item.shape(), ordered);
  }

  @Override
  public Value toValue(Object element) {
    List<Value> items = new ArrayList<>();
    if (element instanceof Iterable<?> iterable) {
      iterable.forEach(each -> items.add(item.toValueOrNull(each)));
    } else if (element.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(element); i++) {
        items.add(item.toValueOrNull(Array.get(element, i)));
      }
    } else {
      return AnyAdapter.OBJECT.toValue(element);
    }
    return new Value.Items(items, ordered && !hasNoOrder(element));
  }

  /** A field that is declared as a Collection may hold a set whose order changes with each JVM. */
  private static boolean hasNoOrder(Object items) {
    return items instanceof Set && !(items instanceof LinkedHashSet || items instanceof SortedSet);
  }

  @Override
  public Object toElement(Value value) {
    if (!(value instanceof Value.Items list)) {
      throw new MisfitException(value, shape());
    } else if (type.isArray()) {
      return toArray(list.items());
    }
    Collection<@Nullable Object> collection =
        Containers.create(type, ArrayList::new, LinkedHashSet::new, TreeSet::new, ArrayDeque::new);
    for (Value each : list.items()) {
      if (!Containers.add(type, each, () -> collection.add(item.toElementOrNull(each)))) {
        throw new MisfitException("a set cannot hold " + ValueText.of(each) + " twice", null);
      }
    }
    return collection;
  }

  private Object toArray(List<Value> items) {
    Object array = Array.newInstance(type.componentType(), items.size());
    for (int i = 0; i < items.size(); i++) {
      if (items.get(i).isNull() && type.componentType().isPrimitive()) {
        throw new MisfitException(type.getSimpleName() + " cannot hold null", null);
      }
      Array.set(array, i, item.toElementOrNull(items.get(i)));
    }
    return array;
  }
}
