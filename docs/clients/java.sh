#!/bin/sh
# Generates the JAX-WS classes into ./generated, and runs Client.java with them.
set -e
jaxws=${JAXWS_CLASSPATH:-/usr/share/java/jaxws-rt.jar}
mkdir -p generated

if [ -n "$ESETT_MOCK_CA_FILE" ]; then
  rm -f generated/trust.p12
  keytool -importcert -noprompt -file "$ESETT_MOCK_CA_FILE" -keystore generated/trust.p12 -storepass changeit
  export JAVA_TOOL_OPTIONS='-Djavax.net.ssl.trustStore=generated/trust.p12 -Djavax.net.ssl.trustStorePassword=changeit'
fi

# Without -extension, wsimport leaves out SOAP 1.2.
wsimport -extension -quiet -Xnocompile -s generated -p esett.infs "$ESETT_INFS_URL?wsdl"
wsimport -extension -quiet -Xnocompile -s generated -p esett.msgs "$ESETT_MSGS_URL?wsdl"
javac -cp "$jaxws" -d generated generated/esett/*/*.java "$(dirname "$0")/Client.java"
java -cp "$jaxws:generated" Client "$1"
