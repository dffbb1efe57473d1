package dev.weir.harness;

/** Which of a Beam window's trigger firings a check is about. */
public enum Pane {
  /** Before the watermark passed the window's end. */
  EARLY,
  /** The first after the watermark passed the window's end. */
  ON_TIME,
  /** After the on-time pane. */
  LATE,
  /** The one that Beam marks as the window's last, whatever its timing. */
  FINAL
}
