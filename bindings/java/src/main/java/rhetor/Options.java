package rhetor;

import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * Immutable choices for a call. Start from {@link #DEFAULT}; each {@code with} method returns a
 * copy. Names are those of the command line, and are checked by the call.
 */
public final class Options {
  /** Leaves every choice to the model. */
  public static final Options DEFAULT = new Options(List.of(), null);

  /** Each sets one choice on native options. A later one overrides an earlier. */
  private final List<LongConsumer> setters;

  private final Cancellation cancellation;

  private Options(List<LongConsumer> setters, Cancellation cancellation) {
    this.setters = setters;
    this.cancellation = cancellation;
  }

  private Options with(LongConsumer setter) {
    return new Options(Stream.concat(setters.stream(), Stream.of(setter)).toList(), cancellation);
  }

  /** Chooses a method. Each job keeps its own choice. */
  public Options withMethod(String method) {
    Objects.requireNonNull(method, "method");
    return with(options -> Native.optionsSetMethod(options, Utf8.name(method)));
  }

  /** Chooses the units. */
  public Options withUnits(Units units) {
    int number = units.ordinal() + 1;
    return with(options -> Native.optionsSetUnits(options, number));
  }

  /**
   * Follows the conventions of one of the model's domains, instead of choosing one from the input.
   */
  public Options withDomain(String domain) {
    Objects.requireNonNull(domain, "domain");
    return with(options -> Native.optionsSetDomain(options, Utf8.name(domain)));
  }

  /** Says whether {@link Model#run} keeps the links in its record. */
  public Options withKeepLinks(boolean keepLinks) {
    return with(options -> Native.optionsSetKeepLinks(options, keepLinks));
  }

  /** Makes a tree come with its {@code kBest} most probable trees. */
  public Options withKBest(int kBest) {
    return with(options -> Native.optionsSetKBest(options, kBest));
  }

  /** Reads bytes in this encoding, such as "utf-16le" or "latin2", instead of guessing one. */
  public Options withEncoding(String encoding) {
    Objects.requireNonNull(encoding, "encoding");
    return with(options -> Native.optionsSetEncoding(options, Utf8.name(encoding)));
  }

  /** Reads dates such as 03/04/2024 in this order: "dmy", "mdy" or "ymd". */
  public Options withDates(String order) {
    Objects.requireNonNull(order, "order");
    return with(options -> Native.optionsSetDates(options, Utf8.name(order)));
  }

  /** Splits a table's rows at this ASCII character. */
  public Options withSeparator(char separator) {
    return with(options -> Native.optionsSetSeparator(options, separator));
  }

  /**
   * Takes a table's "speaker", "text", "time", "id", "parent", "record" or "title" from the column
   * of this name, or of this number from 1.
   */
  public Options withColumn(String column, String name) {
    Objects.requireNonNull(column, "column");
    Objects.requireNonNull(name, "name");
    return with(options -> Native.optionsSetColumn(options, Utf8.name(column), Utf8.name(name)));
  }

  /** Lets {@code cancellation} stop the call. */
  public Options withCancellation(Cancellation cancellation) {
    return new Options(setters, cancellation);
  }

  /** Runs a call with native options. {@code closing}, which may be null, can stop it too. */
  byte[] use(Cancellation closing, LongFunction<byte[]> call) {
    List<Cancellation> stoppers =
        Stream.of(closing, cancellation).filter(Objects::nonNull).toList();
    long cancel = Native.cancelNew();
    long options = Native.optionsNew(cancel);
    try {
      setters.forEach(setter -> setter.accept(options));
      stoppers.forEach(stopper -> stopper.watch(cancel));
      return call.apply(options);
    } finally {
      stoppers.forEach(stopper -> stopper.forget(cancel));
      Native.optionsFree(options);
      Native.cancelFree(cancel);
    }
  }
}
