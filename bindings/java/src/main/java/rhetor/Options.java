package rhetor;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Immutable choices for a call. Start from {@link #DEFAULT}; each {@code with} method returns a
 * copy.
 */
public final class Options {
  /** Leaves every choice to the model. */
  public static final Options DEFAULT = new Options(List.of(), null, null, false, 0, null);

  private final List<String> methods;
  private final Units units;
  private final String domain;
  private final boolean keepLinks;
  private final int kBest;
  final Cancellation cancellation;

  private Options(
      List<String> methods,
      Units units,
      String domain,
      boolean keepLinks,
      int kBest,
      Cancellation cancellation) {
    this.methods = methods;
    this.units = units;
    this.domain = domain;
    this.keepLinks = keepLinks;
    this.kBest = kBest;
    this.cancellation = cancellation;
  }

  /** Chooses a method by its name on the command line. Each job keeps its own choice. */
  public Options withMethod(String method) {
    List<String> more =
        Stream.concat(methods.stream(), Stream.of(Objects.requireNonNull(method))).toList();
    return new Options(more, units, domain, keepLinks, kBest, cancellation);
  }

  /** Chooses the units. */
  public Options withUnits(Units units) {
    return new Options(methods, units, domain, keepLinks, kBest, cancellation);
  }

  /**
   * Follows the conventions of one of the model's domains, instead of choosing one from the input.
   */
  public Options withDomain(String domain) {
    return new Options(methods, units, domain, keepLinks, kBest, cancellation);
  }

  /** Says whether {@link Model#run} keeps the links in its record. */
  public Options withKeepLinks(boolean keepLinks) {
    return new Options(methods, units, domain, keepLinks, kBest, cancellation);
  }

  /** Makes a tree come with its {@code kBest} most probable trees. */
  public Options withKBest(int kBest) {
    return new Options(methods, units, domain, keepLinks, kBest, cancellation);
  }

  /** Lets {@code cancellation} stop the call. */
  public Options withCancellation(Cancellation cancellation) {
    return new Options(methods, units, domain, keepLinks, kBest, cancellation);
  }

  void applyTo(long options) {
    for (String method : methods) {
      Native.optionsSetMethod(options, Utf8.name(method));
    }
    if (units != null) {
      Native.optionsSetUnits(options, units.ordinal() + 1);
    }
    if (domain != null) {
      Native.optionsSetDomain(options, Utf8.name(domain));
    }
    Native.optionsSetKeepLinks(options, keepLinks);
    Native.optionsSetKBest(options, kBest);
  }
}
