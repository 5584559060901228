package beanscope.probe;

import java.util.List;

/** What is known of one object that a factory built. It does not refer to the object. */
final class Instance {
    /** Also by the proxy that advice has put around the object. */
    static final WeakIdentityMap<Instance> BY_OBJECT = new WeakIdentityMap<>();

    final Bean bean;
    private final Context context;
    private final Tests.Test test = Tests.current();
    private final double ms;
    /** 0 while it is not in the trace, where a library's instance goes only once a bean of the user's holds it. */
    private int id;
    private boolean destroyed;

    Instance(Bean bean, Context context, long nanos) {
        this.bean = bean;
        this.context = context;
        ms = Trace.millis(nanos);
    }

    synchronized int announce(WebScope scope, Bean cause, List<Integer> holds) {
        if (id != 0) return id;
        id = Trace.nextId();
        Trace.write("create", "id", id, "context", context.id(), "bean", bean.id(), "scope", scope == null ? 0 : scope.id,
                "test", test == null ? 0 : test.id(), "cause", cause == null ? 0 : cause.id(), "holds", holds, "ms", ms);
        return id;
    }

    int id() {
        return announce(null, null, List.of());
    }

    synchronized void passed(String phase, long nanos) {
        if (id != 0) Trace.write("phase", "id", id, "phase", phase, "ms", Trace.millis(nanos));
    }

    synchronized void destroy() {
        if (id != 0 && !destroyed) Trace.write("destroy", "id", id, "bean", bean.id());
        destroyed = true;
    }
}
