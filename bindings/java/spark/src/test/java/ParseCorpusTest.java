import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParseCorpusTest {
  @Test
  void goodRecordsGetTreesAndBadOnesAnError(@TempDir Path folder) throws IOException {
    Path input = Files.createDirectory(folder.resolve("in"));
    Files.writeString(
        input.resolve("1.jsonl"),
        "{\"id\":\"a\",\"text\":\"Zoë hid because it snowed.\"}\n\n{\"id\":\"b\"}\n");
    Files.writeString(input.resolve("2.jsonl"), "{\"id\":\"c\",\"text\":\"\"}\noops\n");
    String output = folder.resolve("out").toString();
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate();
    try {
      ParseCorpus.run(spark, input.toString(), output);
      List<Row> rows =
          spark
              .read()
              .parquet(output)
              .orderBy("id")
              .selectExpr(
                  "id",
                  "get(edus, 0).text",
                  "get(nodes, 0).relation",
                  "left(error, 22)",
                  "bad_record")
              .collectAsList();
      assertEquals(
          List.of(
              "null|null|null|a record must be a JSO|oops",
              "a|Zoë hid|causal-cause|null|null",
              "b|null|null|the record has neither|{\"id\":\"b\"}",
              "c|null|null|null|null"),
          rows.stream().map(row -> row.mkString("|")).toList());
    } finally {
      spark.stop();
    }
  }
}
