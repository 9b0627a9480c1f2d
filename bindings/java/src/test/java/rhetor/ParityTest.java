package rhetor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The records hold what the command line prints for the inputs that all the bindings share. */
class ParityTest {
  private interface Check {
    void run(Model model, JsonObject input, JsonObject want);
  }

  private static void each(Job job, String family, Options options, Check check)
      throws IOException {
    String expected = System.getenv("RHETOR_EXPECTED");
    assumeTrue(expected != null, "`make test-java` sets RHETOR_EXPECTED");
    List<String> inputs = Files.readAllLines(Path.of("../../tests/data/parity", family + ".jsonl"));
    List<String> wants =
        Files.readAllLines(Path.of(expected, job.name().toLowerCase(Locale.ROOT) + ".jsonl"));
    try (Model model = Model.builtin(family)) {
      for (int at = 0; at < inputs.size(); at++) {
        assertEquals(
            wants.get(at) + "\n",
            model.run(job, inputs.get(at), Format.JSON, Format.JSON, options));
        check.run(model, object(inputs.get(at)), object(wants.get(at)));
      }
    }
  }

  private static JsonObject object(String line) {
    return JsonParser.parseString(line).getAsJsonObject();
  }

  private static List<JsonElement> elements(JsonObject owner, String name) {
    return owner.has(name) ? owner.getAsJsonArray(name).asList() : List.of();
  }

  private static List<JsonObject> items(JsonObject owner, String name) {
    return elements(owner, name).stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static String text(JsonObject owner, String name) {
    return owner.has(name) ? owner.get(name).getAsString() : "";
  }

  private static Instant time(JsonObject owner) {
    return owner.has("time") ? Instant.ofEpochSecond(owner.get("time").getAsLong()) : null;
  }

  /** The named fields of each item, where a missing number is 0 and a null is -1. */
  private static List<String> fields(JsonObject owner, String array, String names) {
    return items(owner, array).stream()
        .map(
            item ->
                row(
                    List.of(names.split(" ")).stream()
                        .map(name -> field(item.get(name), name))
                        .toArray()))
        .toList();
  }

  private static Object field(JsonElement value, String name) {
    if (value == null || value.isJsonNull()) {
      return value == null ? 0 : -1;
    }
    if (value.isJsonArray()) {
      return value.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
    }
    return name.equals("probability") ? (Object) value.getAsFloat() : value.getAsString();
  }

  private static String row(Object... values) {
    return List.of(values).stream()
        .map(value -> value instanceof Float probability ? Math.round(probability * 1e4) : value)
        .toList()
        .toString();
  }

  private static int bytes(String text, int index) {
    return text.substring(0, index).getBytes(StandardCharsets.UTF_8).length;
  }

  private static void assertSame(JsonObject want, Document got) {
    String text = got.text();
    assertEquals(
        fields(want, "edus", "start end text sentence paragraph depth probability"),
        got.edus().stream()
            .map(
                e ->
                    row(
                        bytes(text, e.start()),
                        bytes(text, e.end()),
                        e.text(),
                        e.sentence(),
                        e.paragraph(),
                        e.depth(),
                        e.probability()))
            .toList());
    assertEquals(
        fields(want, "nodes", "first split last head nuclearity relation probability"),
        got.nodes().stream()
            .map(
                n ->
                    row(
                        n.first(),
                        n.split(),
                        n.last(),
                        n.head(),
                        n.nuclearity(),
                        n.relation(),
                        n.probability()))
            .toList());
  }

  @Test
  void segment() throws IOException {
    each(
        Job.SEGMENT,
        "text",
        Options.DEFAULT,
        (model, input, want) -> assertSame(want, model.segment(text(input, "text"))));
  }

  @Test
  void tree() throws IOException {
    each(
        Job.TREE,
        "text",
        Options.DEFAULT,
        (model, input, want) -> assertSame(want, model.tree(text(input, "text"))));
  }

  @Test
  void graph() throws IOException {
    Options options = Options.DEFAULT.withUnits(Units.EDUS);
    each(
        Job.GRAPH,
        "chat",
        options,
        (model, input, want) -> {
          List<Message> messages =
              items(input, "messages").stream()
                  .map(m -> new Message(text(m, "speaker"), text(m, "text"), time(m)))
                  .toList();
          Graph got = model.graph(messages, List.of(), options);
          assertEquals(text(want, "domain"), got.domain());
          assertEquals(
              fields(want, "edus", "message start text conversation"),
              got.units().stream()
                  .map(
                      u ->
                          row(
                              u.message(),
                              bytes(messages.get(u.message()).text(), u.start()),
                              u.text(),
                              u.conversation()))
                  .toList());
          assertEquals(
              fields(want, "relations", "x y type probability"),
              got.links().stream()
                  .map(l -> row(l.parent(), l.child(), l.relation(), l.probability()))
                  .toList());
        });
  }

  @Test
  void thread() throws IOException {
    each(
        Job.THREAD,
        "thread",
        Options.DEFAULT,
        (model, input, want) -> {
          List<Post> posts =
              items(input, "posts").stream()
                  .map(p -> new Post(text(p, "author"), text(p, "text"), time(p)))
                  .toList();
          ThreadTree got = model.thread(text(input, "title"), posts);
          assertEquals(
              elements(want, "warnings").stream().map(JsonElement::getAsString).toList(),
              got.warnings());
          assertEquals(
              fields(want, "posts", "parent probability topic"),
              got.branches().stream()
                  .map(b -> row(b.parent(), b.probability(), b.postTopic().name()))
                  .toList());
          assertEquals(
              fields(want, "tree", "topic last size keywords"),
              got.branches().stream()
                  .map(b -> row(b.topic().name(), b.last(), b.size(), b.keywords()))
                  .toList());
        });
  }
}
