package beanscope.probe;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which test is under way, as told by the JUnit Platform or, for JUnit 4 and TestNG, by Spring's TestContextManager. */
final class Tests {
    /** A test method with all its invocations, or with no method the set-up of a class. */
    static final class Test {
        private final String className;
        private final String method;
        private int id;

        private Test(String className, String method) {
            this.className = className;
            this.method = method;
        }

        boolean isSetUp() {
            return method == null;
        }

        synchronized int id() {
            if (id != 0) return id;
            id = Trace.nextId();
            String simpleName = className.substring(Math.max(className.lastIndexOf('.'), className.lastIndexOf('$')) + 1);
            Trace.write("test", "id", id, "name", isSetUp() ? "" : simpleName + "." + method, "file", UserCode.fileOf(className));
            return id;
        }
    }

    private record Running(Object key, Thread thread, Test test) {}

    private static final Map<String, Test> KNOWN = new HashMap<>();
    private static final List<Running> RUNNING = new ArrayList<>();

    private Tests() {}

    static void beginOnPlatform(Object descriptor) {
        Object source = Mirror.call(descriptor, "getSource") instanceof Optional<?> found ? found.orElse(null) : null;
        if (Mirror.call(source, "getClassName") instanceof String name) {
            begin(descriptor, name, (String) Mirror.call(source, "getMethodName"));
        }
    }

    static void beginInManager(Call call) {
        if (call.second instanceof Method method) {
            begin(call.first, UserCode.written(call.first.getClass()).getName(), method.getName());
        } else if (Mirror.call(Mirror.call(call.self, "getTestContext"), "getTestClass") instanceof Class<?> type) {
            begin(call.self, type.getName(), null);
        }
    }

    private static synchronized void begin(Object key, String className, String method) {
        endOnThisThread(key);
        Test test = KNOWN.computeIfAbsent(className + "#" + method, name -> new Test(className, method));
        RUNNING.add(new Running(key, Thread.currentThread(), test));
    }

    /** TestNG runs the methods of one instance on several threads, so this thread's entry goes first. */
    static synchronized void end(Object key) {
        if (!endOnThisThread(key)) RUNNING.removeIf(each -> each.key == key);
    }

    private static boolean endOnThisThread(Object key) {
        return RUNNING.removeIf(each -> each.key == key && each.thread == Thread.currentThread());
    }

    /** This thread's test. A server's thread has none, and works for the only test that runs; among several it is not known. */
    static synchronized Test current() {
        Test only = null;
        boolean several = false;
        for (int i = RUNNING.size() - 1; i >= 0; i--) {
            Running each = RUNNING.get(i);
            if (each.thread == Thread.currentThread()) return each.test;
            if (only == null || only.isSetUp() && !each.test.isSetUp()) only = each.test;
            else if (!each.test.isSetUp() && each.test != only) several = true;
        }
        return several ? null : only;
    }
}
