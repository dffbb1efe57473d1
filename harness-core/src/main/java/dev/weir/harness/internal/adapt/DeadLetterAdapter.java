package dev.weir.harness.internal.adapt;

import dev.weir.DeadLetter;
import dev.weir.harness.internal.value.Kind;
import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Captured dead letters: the four facts of {@link DeadLetter}, then the type's own fields. A stack
 * trace changes with every edit of the job, so it has a column that is always null.
 */
public final class DeadLetterAdapter implements Adapter {
  public static final List<String> FACTS = List.of("step", "input", "errorType", "errorMessage");
  public static final String STACK_TRACE = "stackTrace";

  private static final Set<String> NEVER_COMPARED = Set.of(STACK_TRACE, "errorTypes");

  private final Adapter own;
  private final List<String> declared;
  private final List<String> extras;
  private final Shape.Fields shape;

  public DeadLetterAdapter(Class<?> type, Adapter own) {
    // Beam's Failure is the four facts under other names, and the exception.
    List<Shape.Field> ownFields =
        own.shape() instanceof Shape.Fields struct
                && !type.getName().equals("dev.weir.beam.failures.Failure")
            ? struct.fields().stream().filter(f -> !NEVER_COMPARED.contains(f.name())).toList()
            : List.of();
    this.own = own;
    this.declared = ownFields.stream().map(Shape.Field::name).toList();
    this.extras = declared.stream().filter(name -> !FACTS.contains(name)).toList();
    List<Shape.Field> fields = new ArrayList<>();
    for (String fact : FACTS) {
      int position = declared.indexOf(fact);
      Shape text = Shape.of(Kind.TEXT);
      fields.add(
          position < 0 ? new Shape.Field(fact, text) : ownFields.get(position).withShape(text));
    }
    ownFields.stream().filter(field -> extras.contains(field.name())).forEach(fields::add);
    fields.add(new Shape.Field(STACK_TRACE, Shape.of(Kind.TEXT)));
    this.shape = new Shape.Fields(type.getSimpleName(), fields);
  }

  /**
   * The columns to leave out for an expectation that has the given ones. It may describe a dead
   * letter by the four facts or by the type's own fields, and need not repeat itself.
   */
  public List<String> redundantBeside(Set<String> given) {
    List<String> derived = FACTS.stream().filter(fact -> !declared.contains(fact)).toList();
    boolean byOwnFields = !extras.isEmpty() && derived.stream().noneMatch(given::contains);
    boolean byFacts = !byOwnFields && extras.stream().noneMatch(given::contains);
    List<String> redundant = byOwnFields ? derived : byFacts ? extras : List.of();
    return Stream.concat(redundant.stream(), Stream.of(STACK_TRACE)).toList();
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public Value toValue(Object element) {
    DeadLetter letter = (DeadLetter) element;
    List<Value> values = new ArrayList<>();
    values.add(text(letter.step()));
    values.add(text(letter.input()));
    values.add(text(letter.errorType()));
    values.add(text(letter.errorMessage()));
    if (!extras.isEmpty()) {
      Struct struct = (Struct) own.toValue(element);
      extras.forEach(name -> values.add(struct.getOrNull(name)));
    }
    values.add(Value.NULL);
    return new Struct(shape.layout(), values.toArray(Value[]::new));
  }

  @Override
  public Object toElement(Value value) {
    return own.toElement(value);
  }

  private static Value text(@Nullable String text) {
    return text == null ? Value.NULL : new Value.Text(text);
  }
}
