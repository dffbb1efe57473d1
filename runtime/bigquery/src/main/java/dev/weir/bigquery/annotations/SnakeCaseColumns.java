package dev.weir.bigquery.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the columns of a record, and of the records inside it, in snake case: {@code boothId} is
 * {@code booth_id}, and {@code sourceURLPath} is {@code source_url_path}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface SnakeCaseColumns {}
