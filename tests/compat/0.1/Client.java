import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import rhetor.Document;
import rhetor.Format;
import rhetor.Job;
import rhetor.Message;
import rhetor.Model;
import rhetor.Options;
import rhetor.Post;
import rhetor.Records;
import rhetor.RhetorException;

/**
 * A program written against release 0.1. It is never changed, and must work with every later
 * release. Its argument is the folder of tiny models.
 */
public final class Client {
  private Client() {}

  private static void print(Object... words) {
    StringJoiner line = new StringJoiner(" ");
    List.of(words).forEach(word -> line.add(word.toString()));
    System.out.println(line);
  }

  private static void text(Model model) {
    String text = "When the wind dropped, we sailed. The pot cracked because the kiln cooled.";
    Document document = model.tree(text, Options.DEFAULT.withMethod("crf"));
    document.edus().forEach(e -> print("edu", e.start(), e.end(), e.sentence(), e.depth()));
    for (Document.Node node : document.nodes()) {
      String kind = node.nuclearity() == Document.Nuclearity.NN ? "multinuclear" : "mononuclear";
      print("node", node.first(), node.split(), node.last(), node.head(), kind, node.relation());
    }
    print("summary", model.summarize(text, 5).text());
    model.chunk(text, 8).excerpts().forEach(c -> print("chunk", c.start(), c.end(), c.words()));
    String rsd = model.run(Job.TREE, text.substring(0, 33), Format.TEXT, Format.RSD, Options.DEFAULT);
    byte[] file = rsd.getBytes(StandardCharsets.UTF_8);
    System.out.print(Records.convert(Job.TREE, file, Format.RSD, Format.DIS, Options.DEFAULT));
  }

  private static void chat(Model model) {
    List<Message> messages =
        List.of(
            new Message("a", "anyone got tea?"),
            new Message("b", "no, sorry"),
            new Message("c", "none here"),
            new Message("a", "ok thanks"));
    model.graph(messages).links().forEach(l -> print("link", l.parent(), l.child(), l.relation()));
    try {
      model.syntax("a");
    } catch (RhetorException failure) {
      print(failure.status() == RhetorException.Status.UNSUPPORTED ? "unsupported" : failure);
    }
  }

  private static void thread(Model model) {
    List<Post> posts =
        List.of(
            new Post("ann", "I have no sound."),
            new Post("bo", "Try the driver."),
            new Post("ann", "Thanks, that worked.", null, 1));
    model.thread("Sound", posts).branches().forEach(b -> print("branch", b.parent(), b.size()));
  }

  public static void main(String[] arguments) {
    try (Model text = Model.open(Path.of(arguments[0], "text-v1.rhetor"));
        Model chat = Model.open(Path.of(arguments[0], "chat-v1.rhetor"));
        Model thread = Model.open(Path.of(arguments[0], "thread-v1.rhetor"));
        Model grammar = Model.fromGrammar("S -> 'a' S | 'b' 'b'")) {
      text(text);
      chat(chat);
      thread(thread);
      grammar.syntax("a b b").phrases().forEach(p -> print("phrase", p.first(), p.last(), p.label()));
    }
  }
}
