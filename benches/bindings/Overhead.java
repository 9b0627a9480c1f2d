import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import rhetor.Model;

/** Times a tree beside the C peer that the first argument names, on the text in the second. */
public final class Overhead {
  private static final int ROUNDS = 400;

  private Overhead() {}

  public static void main(String[] arguments) throws IOException {
    String text = Files.readString(Path.of(arguments[1]));
    Process peer = new ProcessBuilder(arguments).start();
    double[] ratios = new double[ROUNDS];
    try (Model model = Model.builtin("text-fast");
        BufferedReader answers = peer.inputReader()) {
      for (int round = 0; round < ROUNDS; round++) {
        // The first parse of each pair warms the caches.
        model.tree(text);
        long start = System.nanoTime();
        model.tree(text);
        double ours = (System.nanoTime() - start) / 1e9;
        peer.getOutputStream().write('\n');
        peer.getOutputStream().flush();
        ratios[round] = ours / Double.parseDouble(answers.readLine());
      }
    }
    Arrays.sort(ratios);
    System.out.printf(
        "Java: %.3f times C (quartiles %.3f to %.3f)%n",
        ratios[ROUNDS / 2], ratios[ROUNDS / 4], ratios[3 * ROUNDS / 4]);
  }
}
