package rhetor;

/** A way to write a record, for {@link Model#run}. The order is that of the C header. */
public enum Format {
  /** Plain text. Read only. */
  TEXT,
  /** An indented outline for people. Written only. */
  OUTLINE,
  /** One JSON object. Its offsets count UTF-8 bytes. */
  JSON,
  /** The XML of RSTTool and rstWeb. */
  RS3,
  /** The bracketed trees of the RST Discourse Treebank. */
  DIS,
  /** An IRC log. Read only. */
  IRC,
  /** A chat as {@code speaker: text} lines. Read only. */
  TRANSCRIPT,
  /** The bracketed phrase-structure trees of the Penn Treebank. */
  PTB
}
