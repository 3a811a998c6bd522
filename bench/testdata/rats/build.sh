#!/bin/sh
# Builds ./harness from this folder and the emitted json_match and json_tree.
set -eu
jar=${NEZTRANS_RATS_JAR:-/usr/share/java/rats.jar}
java=${NEZTRANS_JAVA:-java}
for module in *.rats; do
  "$java" -XX:TieredStopAtLevel=1 -cp "$jar" xtc.parser.Rats -silent "$module"
done
"${NEZTRANS_JAVAC:-javac}" -J-XX:TieredStopAtLevel=1 -nowarn -cp "$jar" -d classes ./*.java
cat >harness <<EOF
#!/bin/sh
exec "$java" -XX:+UseSerialGC -Xms1g -Xmn600m -cp "$jar:\$(dirname "\$0")/classes" Harness "\$@"
EOF
chmod +x harness
