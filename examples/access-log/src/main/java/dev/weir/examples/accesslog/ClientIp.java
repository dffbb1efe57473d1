package dev.weir.examples.accesslog;

import java.util.regex.Pattern;

/** The IPv4 address that a request came from. */
public record ClientIp(String value) {
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
  private static final Pattern DOTTED = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");

  public ClientIp {
    if (!DOTTED.matcher(value).matches()) {
      throw new IllegalArgumentException("Not an IP address: " + value);
    }
  }
}
