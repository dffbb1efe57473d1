package dev.weir.bigquery.internal;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table's name, checked against BigQuery's naming rules.
 *
 * @param project null for the job's own project
 */
public record TableName(@Nullable String project, String dataset, String table)
    implements Serializable {
  private static final Pattern PARTS =
      Pattern.compile("(?:(.+)[.:])?([^.:]+)\\.([^.:]+)", Pattern.DOTALL);
  private static final Pattern PROJECT =
      Pattern.compile("([a-z][a-z0-9.-]*:)?[a-z][a-z0-9-]{0,28}[a-z0-9]");
  private static final Pattern DATASET = Pattern.compile("\\w{1,1024}");
  private static final Pattern TABLE = Pattern.compile("[\\p{L}\\p{M}\\p{N}_ -]+");

  public static TableName parse(String name) {
    Objects.requireNonNull(name, "A table needs a name");
    boolean quoted = name.length() > 1 && name.startsWith("`") && name.endsWith("`");
    Matcher parts = PARTS.matcher(quoted ? name.substring(1, name.length() - 1) : name);
    if (!parts.matches()) {
      throw invalid(name, "write dataset.table or project.dataset.table");
    }
    String project = parts.group(1);
    String table = parts.group(3);
    if (project != null && !PROJECT.matcher(project).matches()) {
      throw invalid(
          name,
          "a project id has up to 30 lower-case letters, digits and hyphens, starts with a letter and does not end with a hyphen");
    } else if (!DATASET.matcher(parts.group(2)).matches()) {
      throw invalid(name, "a dataset's name has up to 1,024 letters, digits and underscores");
    } else if (table.contains("$")) {
      throw invalid(name, "leave the partition decorator out, and use BigQueryPartition");
    } else if (!TABLE.matcher(table).matches()
        || !table.equals(table.strip())
        || table.getBytes(StandardCharsets.UTF_8).length > 1024) {
      throw invalid(
          name,
          "a table's name has up to 1,024 bytes of letters, digits, underscores, hyphens and inner spaces");
    }
    return new TableName(project, parts.group(2), table);
  }

  /** Whether the two can name one table: a name without a project fits any project. */
  public boolean matches(TableName other) {
    return dataset.equals(other.dataset)
        && table.equals(other.table)
        && (project == null || other.project == null || project.equals(other.project));
  }

  /** The name as {@code BigQueryIO} reads it. */
  public String spec() {
    return (project == null ? "" : project + ":") + dataset + "." + table;
  }

  @Override
  public String toString() {
    return (project == null ? "" : project + ".") + dataset + "." + table;
  }

  private static IllegalArgumentException invalid(String name, String rule) {
    return new IllegalArgumentException(
        "\"" + name + "\" is not a BigQuery table name: " + rule + ".");
  }
}
