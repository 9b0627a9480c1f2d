import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.from_json;
import static org.apache.spark.sql.functions.get_json_object;

import java.util.Map;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import rhetor.Format;
import rhetor.Job;
import rhetor.Model;
import rhetor.Options;
import rhetor.RhetorException;
import scala.Tuple3;

/** Parses a JSON Lines corpus into Parquet: {@code ParseCorpus INPUT OUTPUT}. */
public final class ParseCorpus {
  private static final String TREE =
      """
      text STRING,
      edus ARRAY<STRUCT<start: INT, end: INT, text: STRING, sentence: INT, paragraph: INT,
        depth: INT, probability: FLOAT>>,
      nodes ARRAY<STRUCT<first: INT, split: INT, last: INT, head: INT, nuclearity: STRING,
        relation: STRING, probability: FLOAT>>
      """;

  /** A class is initialised once in each JVM, so an executor's tasks share one model. */
  private static final class Executor {
    static final Model MODEL = Model.builtin("text");
  }

  private ParseCorpus() {}

  /** The line, and either its tree as JSON or the reason that it has none. */
  private static Tuple3<String, String, String> parse(String line) {
    try {
      String tree = Executor.MODEL.run(Job.TREE, line, Format.JSON, Format.JSON, Options.DEFAULT);
      return new Tuple3<>(line, tree, null);
    } catch (RhetorException failure) {
      return new Tuple3<>(line, null, failure.getMessage());
    }
  }

  static void run(SparkSession spark, String input, String output) {
    spark
        .read()
        .textFile(input)
        .filter("trim(value) != ''")
        .map(
            (MapFunction<String, Tuple3<String, String, String>>) ParseCorpus::parse,
            Encoders.tuple(Encoders.STRING(), Encoders.STRING(), Encoders.STRING()))
        .toDF("line", "json", "error")
        .withColumn("id", get_json_object(col("line"), "$.id"))
        .withColumn("tree", from_json(col("json"), TREE, Map.of()))
        .selectExpr("id", "tree.*", "error", "if(error IS NULL, NULL, line) AS bad_record")
        .write()
        .parquet(output);
  }

  public static void main(String[] arguments) {
    if (arguments.length != 2) {
      throw new IllegalArgumentException("usage: ParseCorpus INPUT OUTPUT");
    }
    SparkSession spark = SparkSession.builder().appName("rhetor").getOrCreate();
    run(spark, arguments[0], arguments[1]);
    spark.stop();
  }
}
