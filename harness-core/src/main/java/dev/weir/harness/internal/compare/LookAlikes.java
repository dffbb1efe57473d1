package dev.weir.harness.internal.compare;

import java.text.Normalizer;

/** Finds printed rows that a reader could not tell apart. */
final class LookAlikes {
  /** Cyrillic and Greek letters, each above the Latin letter that it looks like. */
  private static final String FOREIGN = "аеорсухіАВЕКМНОРСТХοΑΒΕΗΙΚΜΝΟΡΤΧ";

  private static final String LATIN = "aeopcyxiABEKMHOPCTXoABEHIKMNOPTX";

  private LookAlikes() {}

  /** The same for rows that differ only in quotes, spelling of accents, or such letters. */
  static String skeleton(String printed) {
    StringBuilder out = new StringBuilder();
    String normal = Normalizer.normalize(printed, Normalizer.Form.NFKC);
    for (int i = 0; i < normal.length(); i++) {
      int foreign = FOREIGN.indexOf(normal.charAt(i));
      if (normal.charAt(i) != '"') {
        out.append(foreign < 0 ? normal.charAt(i) : LATIN.charAt(foreign));
      }
    }
    return out.toString();
  }
}
