package dev.weir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class IoIdentifierTest {
  @Test
  void isEqualByNameAndType() {
    assertThat(IoIdentifier.of("a", Long.class))
        .isEqualTo(IoIdentifier.of("a", long.class))
        .isNotEqualTo(IoIdentifier.of("a", String.class))
        .isNotEqualTo(IoIdentifier.of("b", Long.class));
    assertThat(IoIdentifier.of("a", new GenericType<List<Long>>() {}))
        .isEqualTo(IoIdentifier.of("a", new GenericType<List<Long>>() {}))
        .isNotEqualTo(IoIdentifier.of("a", new GenericType<List<String>>() {}));
  }

  @Test
  void genericIdentifierMadeInsideAnUnserializableObjectSerializes() throws Exception {
    var id = IoIdentifier.of("a", new GenericType<Map<String, List<? extends Number>>>() {});
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(id);
    }

    Object copy = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

    assertThat(copy).isEqualTo(id).hasToString("\"a\" (Map<String, List<Number>>)");
  }

  @Test
  void refusesBlankName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> IoIdentifier.of(" ", String.class))
        .withMessageContaining("cannot be blank");
  }

  @Test
  <T> void refusesTypeVariable() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new GenericType<List<T>>() {})
        .withMessageContaining("GenericType<java.util.List<T>> holds a type variable");
  }
}
