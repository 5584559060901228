package beanscope.probe;

import java.lang.instrument.Instrumentation;

/**
 * Every JVM of a run starts here, and a failure would stop it. The build marks this class and Trace as Java 8, so neither may
 * use anything newer.
 */
public final class Agent {
    private static boolean started;

    private Agent() {}

    public static void premain(String options, Instrumentation instrumentation) {
        try {
            if (started || !Trace.isWanted()) return;
            started = true;
            // As a retransformer it runs after JaCoCo, which tells classes apart by a checksum of the bytes that it is given.
            Weaver.install(instrumentation);
        } catch (UnsupportedClassVersionError error) {
            Trace.note("A JVM of Java " + System.getProperty("java.specification.version")
                    + " ran without the probe, which needs Java 17 or later.");
        } catch (Throwable error) {
            Trace.note("The JVM probe could not start: " + error);
        }
    }
}
