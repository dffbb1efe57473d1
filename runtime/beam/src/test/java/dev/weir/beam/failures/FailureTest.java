package dev.weir.beam.failures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.apache.beam.sdk.coders.CoderException;
import org.apache.beam.sdk.coders.CoderRegistry;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.util.SerializableUtils;
import org.junit.jupiter.api.Test;

class FailureTest {
  static final class HoldsSocket extends IllegalStateException {
    final Object notSerializable = new Object();

    HoldsSocket() {
      super("no route", new IOException("reset"));
    }
  }

  @Test
  void keepsTheExceptionThroughItsCoder() throws Exception {
    Failure failure = Failure.from("Parse", "x", new NumberFormatException("not a number"));

    Failure copy = decoded(failure);

    assertThat(copy).isEqualTo(failure).hasSameHashCodeAs(failure);
    assertThat(copy.getException())
        .isInstanceOf(NumberFormatException.class)
        .hasMessage("not a number");
    assertThat(copy.stackTrace()).contains("FailureTest.keepsTheExceptionThroughItsCoder");
    assertThat(encoded(copy)).isEqualTo(encoded(failure));
    assertThat(SerializableUtils.clone(failure)).isEqualTo(failure);
  }

  @Test
  void anExceptionThatCannotBeSerializedKeepsItsTypesAndMessage() throws Exception {
    Failure copy = decoded(Failure.from("Call", 1, new HoldsSocket()));

    assertThat(copy.errorType()).isEqualTo(HoldsSocket.class.getName());
    assertThat(copy.errorTypes())
        .contains("java.lang.IllegalStateException", "java.io.IOException");
    assertThat(copy.getException())
        .hasMessage("no route")
        .hasToString(HoldsSocket.class.getName() + ": no route");
  }

  @Test
  void survivesACyclicCauseANullElementAndABrokenToString() throws Exception {
    Exception first = new Exception("first");
    first.initCause(new IOException("second", first));
    Object broken =
        new Object() {
          @Override
          public String toString() {
            throw new IllegalStateException();
          }
        };

    assertThat(decoded(Failure.from("Step", null, first)).input()).isEqualTo("null");
    assertThat(decoded(Failure.from("Step", broken, first)).input()).endsWith("toString() failed>");
  }

  @Test
  void staysSmallWhenInputAndMessageAreHuge() throws Exception {
    String huge = "x".repeat(5_000_000);

    Failure failure = Failure.from("Parse", huge, new IllegalArgumentException(huge));

    assertThat(failure.input()).endsWith("[cut; 5000000 characters in all]");
    assertThat(encoded(failure).length).isLessThan(200_000);
  }

  @Test
  void equalsItsCopyWhenTheInputHoldsHalfASurrogatePair() throws Exception {
    Failure failure = Failure.from("Parse", "a" + (char) 0xD83D, new Exception());

    assertThat(decoded(failure)).isEqualTo(failure);
  }

  @Test
  void equalityIgnoresOnlyTheStackTrace() {
    Failure failure = Failure.from("Parse", "x", new IOException("bad"));

    assertThat(failure)
        .isEqualTo(Failure.from("Parse", "x", new IOException("bad")))
        .isNotEqualTo(Failure.from("Other", "x", new IOException("bad")))
        .isNotEqualTo(Failure.from("Parse", "y", new IOException("bad")))
        .isNotEqualTo(Failure.from("Parse", "x", new Exception("bad")))
        .isNotEqualTo(Failure.from("Parse", "x", new IOException("worse")));
  }

  @Test
  void theEncodedFormatIsFixed() throws Exception {
    Failure failure = new Failure("s", "i", List.of("T"), "m", "t", new byte[] {7});

    assertThat(HexFormat.of().formatHex(encoded(failure)))
        .isEqualTo("0101730169000000010154016d01740107");
    assertThatThrownBy(() -> CoderUtils.decodeFromByteArray(FailureCoder.of(), new byte[] {2}))
        .hasMessage("These bytes are not a Failure of format 1: they start with 2");
    assertThat(CoderRegistry.createDefault().getCoder(Failure.class)).isEqualTo(FailureCoder.of());
  }

  @Test
  void becomesARowOrALineOfJson() throws Exception {
    Failure failure = Failure.from("Parse", "a \"b\"\n", new IOException("bad"));

    assertThat(failure.toRow().getValues())
        .containsExactly("Parse", "a \"b\"\n", "java.io.IOException", "bad", failure.stackTrace());
    assertThat(failure.toJson()).doesNotContain("\n");
    assertThat(new ObjectMapper().readTree(failure.toJson()).get("input").asText())
        .isEqualTo("a \"b\"\n");
  }

  private static byte[] encoded(Failure failure) throws CoderException {
    return CoderUtils.encodeToByteArray(FailureCoder.of(), failure);
  }

  private static Failure decoded(Failure failure) throws CoderException {
    return CoderUtils.clone(FailureCoder.of(), failure);
  }
}
