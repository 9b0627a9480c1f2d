package rhetor;

import java.time.Instant;
import java.util.Objects;

/**
 * One post of a thread.
 *
 * @param author who wrote it; empty if that is not known, which null also means
 * @param text what they wrote
 * @param time when, or null
 * @param parent the earlier post that it is known to reply to, which is kept, or {@link #NO_PARENT}
 */
public record Post(String author, String text, Instant time, int parent) {
  /** The parent of the first post, and of a post whose parent is not known. */
  public static final int NO_PARENT = -1;

  /** Checks the text. */
  public Post {
    author = Objects.requireNonNullElse(author, "");
    Objects.requireNonNull(text, "text");
  }

  /** Creates a post with no known parent. */
  public Post(String author, String text, Instant time) {
    this(author, text, time, NO_PARENT);
  }

  /** Creates a post with no time and no known parent. */
  public Post(String author, String text) {
    this(author, text, null);
  }
}
