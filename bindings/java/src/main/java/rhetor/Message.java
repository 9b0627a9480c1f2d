package rhetor;

import java.time.Instant;
import java.util.Objects;

/**
 * One message of a chat.
 *
 * @param speaker who wrote it; empty if that is not known, which null also means
 * @param text what they wrote
 * @param time when, or null
 */
public record Message(String speaker, String text, Instant time) {
  /** Checks the text. */
  public Message {
    speaker = Objects.requireNonNullElse(speaker, "");
    Objects.requireNonNull(text, "text");
  }

  /** Creates a message with no time. */
  public Message(String speaker, String text) {
    this(speaker, text, null);
  }
}
