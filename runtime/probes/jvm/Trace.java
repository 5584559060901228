package beanscope.probe;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** This process's file, in the format of docs/trace-format.md. It is opened at the first event, so Maven has none. */
final class Trace {
    private static final String FOLDER = System.getenv("BEANSCOPE_TRACE");
    private static final long STARTED_AT = System.currentTimeMillis();
    private static final long ORIGIN = System.nanoTime();
    private static final Set<String> NOTES = new HashSet<>();
    /** Not a channel, which an interrupted test thread would close. */
    private static FileOutputStream out;
    private static boolean failed;
    private static int lastId;

    private Trace() {}

    static boolean isWanted() {
        return FOLDER != null && !FOLDER.isEmpty();
    }

    static synchronized int nextId() {
        return ++lastId;
    }

    static double millis(long nanos) {
        return Math.max(0, nanos / 1000) / 1000.0;
    }

    static synchronized void note(String message) {
        if (NOTES.add(message)) write("note", "message", message);
    }

    /** `fields` are names and values in turn. A null value is written, and an id of 0 is left out. */
    static synchronized void write(String type, Object... fields) {
        if (failed) return;
        try {
            if (out == null) open();
            StringBuilder line = new StringBuilder("{\"type\":\"").append(type).append('"');
            for (int i = 0; i < fields.length; i += 2) {
                if (Integer.valueOf(0).equals(fields[i + 1])) continue;
                append(line.append(",\"").append(fields[i]).append("\":"), fields[i + 1]);
            }
            line.append(",\"t\":").append(millis(System.nanoTime() - ORIGIN)).append("}\n");
            // Unbuffered, since cached test contexts close while the JVM exits, and forks get killed.
            out.write(line.toString().getBytes(StandardCharsets.UTF_8));
        } catch (IOException | SecurityException error) {
            failed = true;
            markIncomplete();
        }
    }

    private static void open() throws IOException {
        long pid = pid();
        out = new FileOutputStream(new File(FOLDER, pid + "-" + Long.toString(ORIGIN, 36) + ".jsonl"), true);
        String header = "{\"format\":\"beanscope-trace\",\"version\":1,\"pid\":" + pid + ",\"startedAt\":" + STARTED_AT + "}\n";
        out.write(header.getBytes(StandardCharsets.UTF_8));
    }

    private static long pid() {
        try {
            return ProcessHandle.current().pid();
        } catch (LinkageError onJava8) {
            return 0;
        }
    }

    /** A full disk usually still takes an empty file. The launcher turns it into a note. */
    private static void markIncomplete() {
        try {
            new File(FOLDER, "incomplete").createNewFile();
        } catch (IOException | SecurityException error) {
            // There is no way left to say so that would not change the output of the tests.
        }
    }

    private static void append(StringBuilder line, Object value) {
        if (value instanceof Collection) {
            String separator = "";
            line.append('[');
            for (Object each : (Collection<?>) value) {
                append(line.append(separator), each);
                separator = ",";
            }
            line.append(']');
        } else if (value instanceof String) {
            line.append('"');
            for (char each : ((String) value).toCharArray()) {
                if (each < ' ' || each == '"' || each == '\\') {
                    line.append("\\u").append(Integer.toHexString(0x10000 | each), 1, 5);
                } else {
                    line.append(each);
                }
            }
            line.append('"');
        } else {
            line.append(value);
        }
    }
}
