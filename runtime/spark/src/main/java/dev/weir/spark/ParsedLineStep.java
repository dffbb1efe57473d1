package dev.weir.spark;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Takes rows of two columns: a line, and the struct that a permissive parser made of it. */
record ParsedLineStep(MalformedRowStep structs) implements ChainStep {
  @Override
  public String name() {
    return structs.name();
  }

  @Override
  public List<?> apply(@Nullable Object input, Consumer<SparkFailure> failures) {
    Row pair = (Row) Objects.requireNonNull(input);
    // Spark gives no struct only for white space. To CSV, other white space may be a separator.
    if (pair.isNullAt(1) || pair.getString(0).chars().allMatch(character -> character == ' ')) {
      return List.of();
    }
    return structs.apply(pair.getStruct(1), failures);
  }
}
