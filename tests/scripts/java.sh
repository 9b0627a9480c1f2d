#!/usr/bin/env bash
# The Java binding under -Xcheck:jni, and the Spark example in local mode.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
has "the Java tests" javac mvn cc || exit 0
expect

rm -rf bindings/java/target/surefire-reports
maven --file bindings/java install | tee "$work/log"
# -Xcheck:jni only prints its findings, and Surefire may divert them to a file.
if grep -rE 'WARNING.*(JNI|native method)|FATAL ERROR' "$work/log" bindings/java/target/surefire-reports; then
  fail "-Xcheck:jni found a fault"
fi

for release in tests/compat/*/; do
  java -cp bindings/java/target/classes "$release/Client.java" tests/data/models | diff - "$release/client.out"
done

maven --file bindings/java/spark package
