package rhetor;

/** Something that a model can do. The order is that of the C header. */
public enum Job {
  /** Split text into discourse units. */
  SEGMENT,
  /** Build an RST tree. */
  TREE,
  /** Link the units of a chat. */
  GRAPH,
  /** Find the reply and topic trees of a thread. */
  THREAD,
  /** Build a phrase-structure tree for each sentence. */
  SYNTAX;

  int number() {
    return ordinal() + 1;
  }
}
