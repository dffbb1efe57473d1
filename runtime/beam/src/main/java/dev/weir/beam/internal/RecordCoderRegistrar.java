package dev.weir.beam.internal;

import dev.weir.internal.Types;
import java.util.List;
import org.apache.beam.sdk.coders.CannotProvideCoderException;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderProvider;
import org.apache.beam.sdk.coders.CoderProviderRegistrar;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.values.TypeDescriptor;

/**
 * Lets Beam infer the coder of an annotated record inside a {@code KV} or a list, where it asks the
 * coder registry and not the schema registry.
 */
public final class RecordCoderRegistrar extends CoderProvider implements CoderProviderRegistrar {
  // By name, since the public package depends on this one.
  private static final String PROVIDER = "dev.weir.beam.RecordSchema";

  @Override
  public List<CoderProvider> getCoderProviders() {
    return List.of(this);
  }

  @Override
  public <T> Coder<T> coderFor(TypeDescriptor<T> type, List<? extends Coder<?>> componentCoders)
      throws CannotProvideCoderException {
    DefaultSchema annotation = type.getRawType().getAnnotation(DefaultSchema.class);
    String provider = annotation == null ? "" : annotation.value().getName();
    if (!Types.isConcrete(type.getType())) {
      // Beam asks as soon as a generic step is applied, before the job can set a coder.
      throw new CannotProvideCoderException("The type arguments of " + type + " are not known");
    } else if (provider.equals(PROVIDER)) {
      return RecordCoder.create(type, RecordLayout.deterministic(type));
    } else if (provider.equals(PROVIDER + "$Native")) {
      return RecordCoder.create(type, RecordLayout.withNativeFields(type));
    }
    throw new CannotProvideCoderException(
        type + " is not a record annotated with @DefaultSchema(RecordSchema.class)");
  }
}
