package dev.weir.harness.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Builds a page. All text and attribute values are escaped; only tag names are taken as given. */
final class Html {
  private final StringBuilder out = new StringBuilder();

  /** Starts a page that can load nothing and run nothing. */
  Html(String title) {
    out.append("<!DOCTYPE html>\n");
    open("html", "lang", "en").open("head").open("meta", "charset", "utf-8");
    element("title", title);
    open("meta", "name", "viewport", "content", "width=device-width, initial-scale=1");
    open(
        "meta",
        "http-equiv",
        "Content-Security-Policy",
        "content",
        "default-src 'none'; style-src 'unsafe-inline'");
    out.append("<style>").append(styleSheet()).append("</style>");
    close("head").open("body").element("h1", title);
  }

  /** The attributes are names and values in turn. */
  Html open(String tag, Object... attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      out.append(' ').append(attributes[i]).append("=\"");
      text(String.valueOf(attributes[i + 1]));
      out.append('"');
    }
    out.append('>');
    return this;
  }

  Html close(String tag) {
    out.append("</").append(tag).append('>');
    return this;
  }

  Html element(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close(tag);
  }

  Html note(String text) {
    return element("p", text, "class", "note");
  }

  Html text(String text) {
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      switch (next) {
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '&' -> out.append("&amp;");
        case '"' -> out.append("&quot;");
        default -> out.append(next);
      }
    }
    return this;
  }

  byte[] finish() {
    return close("body").close("html").out.toString().getBytes(StandardCharsets.UTF_8);
  }

  static String cut(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length - 1) + "…";
  }

  private static String styleSheet() {
    try (InputStream css = Objects.requireNonNull(Html.class.getResourceAsStream("report.css"))) {
      return new String(css.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
