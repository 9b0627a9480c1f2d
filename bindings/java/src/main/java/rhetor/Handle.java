package rhetor;

import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** A native model, which is never freed under a call. */
final class Handle {
  /** One use of the native model and native options. */
  interface Call {
    byte[] run(long model, long options);
  }

  /** Calls hold it for reading, and closing for writing. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  private final Cancellation closing = new Cancellation();
  private long model;

  Handle(long model) {
    this.model = model;
  }

  byte[] use(Options options, Call call) {
    lock.readLock().lock();
    try {
      requireOpen();
      return options.use(closing, chosen -> call.run(model, chosen));
    } catch (RhetorException failure) {
      requireOpen();
      throw failure;
    } finally {
      lock.readLock().unlock();
    }
  }

  private void requireOpen() {
    if (closing.isCancelled()) {
      throw new IllegalStateException("the model is closed");
    }
  }

  void close() {
    closing.cancel();
    lock.writeLock().lock();
    try {
      Native.modelFree(model);
      model = 0;
    } finally {
      lock.writeLock().unlock();
    }
  }
}
