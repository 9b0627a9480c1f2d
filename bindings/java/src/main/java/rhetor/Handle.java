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
    Cancellation callers = options.cancellation != null ? options.cancellation : closing;
    lock.readLock().lock();
    long cancel = Native.cancelNew();
    long nativeOptions = Native.optionsNew(cancel);
    try {
      requireOpen();
      options.applyTo(nativeOptions);
      closing.watch(cancel);
      callers.watch(cancel);
      return call.run(model, nativeOptions);
    } catch (RhetorException failure) {
      requireOpen();
      throw failure;
    } finally {
      closing.forget(cancel);
      callers.forget(cancel);
      Native.optionsFree(nativeOptions);
      Native.cancelFree(cancel);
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
