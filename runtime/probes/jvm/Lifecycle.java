package beanscope.probe;

/** Times an instance's hooks, of whatever kind, as one phase after its creation and one before its end. */
final class Lifecycle {
    private Lifecycle() {}

    static void hookRan(Call call) {
        if (call.outer != null) call.outer.hookNanos = Math.max(call.outer.hookNanos, 0) + call.nanos() - call.nestedNanos;
    }

    /** Spring goes through here for every bean, whether it has an init method or not. */
    static void initMethodsRan(Call call) {
        Call creation = call.maker();
        if (creation == null || !(creation.kept instanceof Instance instance) || !instance.bean.isUsers()) return;
        if (Mirror.isA(call.second.getClass(), "org.springframework.beans.factory.InitializingBean")
                || Mirror.call(creation.second, "getInitMethodName") instanceof String name
                        && hasMethod(call.second.getClass(), name)) {
            hookRan(call);
        }
    }

    /** An XML file's default-init-method names a method that most of its beans lack. */
    private static boolean hasMethod(Class<?> type, String name) {
        if (type == null) return false;
        try {
            return type.getDeclaredMethod(name) != null;
        } catch (NoSuchMethodException inherited) {
            return hasMethod(type.getSuperclass(), name);
        }
    }

    static void initialized(Call call) {
        Instance instance = call.hookNanos < 0 ? null : Instance.BY_OBJECT.get(call.second);
        if (instance != null) instance.passed("post-construct", call.hookNanos);
    }

    static void disposed(Call call) {
        Instance instance = Instance.BY_OBJECT.get(Mirror.field(call.self, "bean"));
        if (instance == null) return;
        // Listeners and scheduled beans also get an adapter, only to be unregistered.
        if (instance.bean.isUsers() && (call.hookNanos >= 0 || callsDestroyMethod(call.self))) {
            instance.passed("pre-destroy", call.nanos());
        }
        instance.destroy();
    }

    private static boolean callsDestroyMethod(Object adapter) {
        return Boolean.TRUE.equals(Mirror.field(adapter, "invokeDisposableBean"))
                || Boolean.TRUE.equals(Mirror.field(adapter, "invokeAutoCloseable"))
                || Mirror.field(adapter, "destroyMethods") instanceof Object[] methods && methods.length > 0;
    }
}
