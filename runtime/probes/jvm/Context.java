package beanscope.probe;

import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;

/** One bean factory, with the application context around it if it has one. */
final class Context {
    private enum Stage { NEW, STARTING, STARTED, CLOSING, CLOSED }

    private record BeanKey(Bean.Definition definition, String className) {}

    /** By the factory, and by its application context. */
    private static final WeakIdentityMap<Context> ALL = new WeakIdentityMap<>();

    private final WeakIdentityMap<Bean.Definition> definitions = new WeakIdentityMap<>();
    private final Map<BeanKey, Bean> beans = new ConcurrentHashMap<>();
    private final Map<String, Bean> beansByClass = new ConcurrentHashMap<>();
    private final Deque<Instance> singletons = new ConcurrentLinkedDeque<>();
    private final Queue<Instance> deferred = new ConcurrentLinkedQueue<>();
    private final Set<Tests.Test> tests = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Stage> stage = new AtomicReference<>(Stage.NEW);
    private volatile String name = "BeanFactory";
    private volatile Context parent;
    private int id;

    static Context of(Object factory) {
        if (ALL.get(factory) == null) ALL.putIfAbsent(factory, new Context());
        return ALL.get(factory);
    }

    /** The first moment of a refresh at which the context has its factory. */
    static void begin(Call call) {
        Context context = of(call.first);
        // A refreshable context gets a new factory at each refresh, and drops the last one.
        Context earlier = ALL.remove(call.self);
        if (earlier != null && earlier != context) earlier.close();
        ALL.putIfAbsent(call.self, context);
        context.parent = ALL.get(Mirror.call(call.self, "getParent"));
        boolean isForTests = call.outer != null && call.outer.isWithin(Site.LOAD_TEST_CONTEXT);
        Object testConfiguration = isForTests ? call.outer.outer.first : null;
        context.name = UserCode.written(call.self.getClass()).getSimpleName();
        context.stage.set(Stage.STARTING);
        List<String> sources = SetUp.sourcesOf(call.self, call.first);
        if (!sources.isEmpty()) context.name = sources.get(0);
        context.announce(SetUp.of(call.self, sources, testConfiguration));
        for (Instance each; (each = context.deferred.poll()) != null; ) each.id();
    }

    static void refreshed(Object application, boolean succeeded) {
        Context context = ALL.get(application);
        if (context == null || !context.stage.compareAndSet(Stage.STARTING, Stage.STARTED)) return;
        if (succeeded) Trace.write("started", "context", context.id());
        else context.close();
    }

    static void closing(Object application) {
        Context context = ALL.get(application);
        if (context != null && context.stage.compareAndSet(Stage.STARTED, Stage.CLOSING)) {
            Trace.write("closing", "context", context.id());
        }
    }

    static void closed(Object application) {
        Context context = ALL.get(application);
        // A listener that closes the context again returns at once, while the first call is still at work.
        if (context != null && context.singletons.isEmpty()) context.close();
    }

    /** The test context cache has handed out this context. */
    static void used(Object application) {
        Tests.Test test = Tests.current();
        if (test == null || test.isSetUp()) return;
        for (Context context = ALL.get(application); context != null; context = context.parent) {
            if (context.tests.add(test)) Trace.write("shares", "test", test.id(), "context", context.id());
        }
    }

    private synchronized int announce(List<String> setUp) {
        if (id != 0) return id;
        id = Trace.nextId();
        Tests.Test test = Tests.current();
        if (test != null) tests.add(test);
        Trace.write("attach", "framework", "spring");
        Trace.write("context", "id", id, "framework", "spring", "name", name, "parent", parent == null ? 0 : parent.id(),
                "test", test == null ? 0 : test.id(), "setUp", setUp);
        // A bare factory has no startup.
        if (stage.compareAndSet(Stage.NEW, Stage.STARTED)) Trace.write("started", "context", id);
        return id;
    }

    private void close() {
        if (stage.getAndSet(Stage.CLOSED) != Stage.CLOSED) Trace.write("close", "context", id());
    }

    int id() {
        return announce(List.of());
    }

    String name() {
        return name;
    }

    boolean isStarted() {
        return stage.get() != Stage.STARTING;
    }

    /** An object may be registered before the refresh, when the context has no name or parent yet. */
    boolean defer(Instance instance) {
        return stage.get() == Stage.NEW && deferred.add(instance);
    }

    void keep(Instance singleton) {
        singletons.push(singleton);
    }

    /** Spring tells only the singletons that have a hook, and just forgets the others. */
    void destroySingletons() {
        for (Instance each; (each = singletons.poll()) != null; ) each.destroy();
    }

    Bean.Definition definitionOf(Object factory, String key, Object definition) {
        Bean.Definition known = definitions.get(definition);
        if (known != null && known.key().equals(key)) return known;
        known = Bean.Definition.of(factory, key, definition);
        // Until a factory method has been chosen, its class is not known.
        if (!known.byFactory() || known.file() != null) definitions.putIfAbsent(definition, known);
        return known;
    }

    Bean beanOf(Bean.Definition definition, Class<?> type) {
        BeanKey key = new BeanKey(definition, type == null ? null : type.getName());
        Bean known = beans.get(key);
        if (known != null) return known;
        Bean bean = new Bean(this, definition, type);
        known = beans.putIfAbsent(key, bean);
        if (known != null) return known;
        if (UserCode.owns(type)) beansByClass.put(type.getName(), bean);
        for (Class<?> each = type; UserCode.owns(each); each = each.getSuperclass()) {
            beansByClass.putIfAbsent(each.getName(), bean);
        }
        return bean;
    }

    Bean beanWithCodeIn(Class<?> type) {
        Bean bean = beansByClass.get(type.getName());
        return bean != null || parent == null ? bean : parent.beanWithCodeIn(type);
    }
}
