package dev.weir.harness;

import dev.weir.harness.internal.scope.WeirExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a method once for each subfolder of a fixture folder, so that a new case needs no Java. It
 * takes the place of {@code @Test}. The method takes a harness and a {@link CaseFolder}.
 *
 * <p>In each subfolder, {@code given/<id>.<ext>} is the stub of the input with that name, {@code
 * expect/<id>.<ext>} is the expectation for that output, and {@code args.txt} may hold the job's
 * arguments, one a line. Names that start with {@code .}, {@code _} or {@code README} are passed
 * over. Any other file fails, as do a file that matches no id, a case that expects nothing and a
 * folder with no cases.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@TestTemplate
@ExtendWith({WeirExtension.class, CaseFoldersExtension.class})
public @interface CaseFolders {
  /** The folder that holds the cases, under {@code weir.fixtures}. */
  String value();
}
