package dev.weir.harness.internal.adapt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;

/** Jackson's trees, as the JSON that they stand for. */
final class JsonNodeAdapter implements Adapter {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private final Class<?> type;

  JsonNodeAdapter(Class<?> type) {
    this.type = type;
  }

  @Override
  public Shape shape() {
    return Shape.ANY;
  }

  @Override
  public Value toValue(Object element) {
    return AnyAdapter.OBJECT.toValueOrNull(
        element instanceof JsonNode ? MAPPER.convertValue(element, Object.class) : element);
  }

  @Override
  public Object toElement(Value value) {
    JsonNode node = MAPPER.valueToTree(AnyAdapter.OBJECT.toElement(value));
    if (!type.isInstance(node)) {
      throw new MisfitException(
          ValueText.of(value) + " does not fit " + type.getSimpleName(), null);
    }
    return node;
  }
}
