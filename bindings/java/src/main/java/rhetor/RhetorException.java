package rhetor;

import java.nio.charset.StandardCharsets;

/** A failure that the library reported. The message names the cause and the place. */
public final class RhetorException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The kind of failure. The order is that of the C header. */
  public enum Status {
    /** An unknown name, or a choice that the job does not have. */
    ARGUMENT,
    /** Text that is not valid. */
    ENCODING,
    /** A malformed record. */
    INPUT,
    /** Input past a size limit. */
    LIMIT,
    /** A model file that is damaged, foreign or too new. */
    MODEL,
    /** Something that the model or the format cannot do. */
    UNSUPPORTED,
    /** A file that could not be read. */
    IO,
    /** The call was cancelled. */
    CANCELLED,
    /** A bug in rhetor, which was caught. */
    INTERNAL
  }

  /** The kind of failure. */
  private final Status status;

  RhetorException(Status status, String message) {
    super(message);
    this.status = status;
  }

  /** Called by the native shim. */
  RhetorException(int status, byte[] message) {
    this(
        Status.values()[Math.min(status, Status.values().length) - 1],
        new String(message, StandardCharsets.UTF_8));
  }

  /** Returns the kind of failure. */
  public Status status() {
    return status;
  }
}
