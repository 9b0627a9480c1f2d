package rhetor;

/** What the units of a result are. The order is that of the C header. */
public enum Units {
  /** Elementary discourse units, found by the segmenter. */
  EDUS,
  /** Whole sentences. */
  SENTENCES,
  /** The input's own units. In a plain text, these are its lines. */
  GIVEN,
  /** The whole messages of a chat. */
  MESSAGES
}
