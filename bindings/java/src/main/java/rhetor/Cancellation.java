package rhetor;

import java.util.HashSet;
import java.util.Set;

/** Stops the calls whose options have it. Any thread may cancel, and it then stays cancelled. */
public final class Cancellation {
  /** The native flags of the calls that are running. */
  private final Set<Long> flags = new HashSet<>();

  private boolean cancelled;

  /** Creates one that is not cancelled. */
  public Cancellation() {}

  /** Makes running and later calls throw, with the status {@code CANCELLED}. */
  public synchronized void cancel() {
    cancelled = true;
    flags.forEach(Native::cancelRequest);
  }

  /** Returns whether {@link #cancel} has been called. */
  public synchronized boolean isCancelled() {
    return cancelled;
  }

  synchronized void watch(long flag) {
    flags.add(flag);
    if (cancelled) {
      Native.cancelRequest(flag);
    }
  }

  synchronized void forget(long flag) {
    flags.remove(flag);
  }
}
