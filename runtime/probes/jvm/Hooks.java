package beanscope.probe;

/** What patched methods call. Nothing thrown in the probe gets past here. */
public final class Hooks {
    private static final Site[] SITES = Site.values();
    private static final ThreadLocal<Call> CURRENT = new ThreadLocal<>();

    private Hooks() {}

    public static void enter(int site, Object self, Object first, Object second) {
        Call call = new Call(SITES[site], self, first, second, CURRENT.get());
        CURRENT.set(call);
        try {
            began(call);
        } catch (Throwable error) {
            report(call, error);
        }
    }

    public static void exit(Object result) {
        leave(result, true);
    }

    public static void fail() {
        leave(null, false);
    }

    private static void leave(Object result, boolean succeeded) {
        Call call = CURRENT.get();
        // Servers clear the thread locals of an application that they stop.
        if (call == null) return;
        CURRENT.set(call.outer);
        try {
            if (succeeded) returned(call, result);
            ended(call, succeeded);
        } catch (Throwable error) {
            report(call, error);
        }
    }

    private static void report(Call call, Throwable error) {
        // Only its class: the message of an error may quote the user's data.
        Trace.note("The counts may be incomplete: the JVM probe failed with " + error.getClass().getName() + " in "
                + call.site.signature.substring(0, call.site.signature.indexOf('(')) + ".");
    }

    private static void began(Call call) {
        switch (call.site) {
            case PREPARE_FACTORY -> Context.begin(call);
            case CLOSE -> Context.closing(call.self);
            case INITIALIZE -> Creations.populated(call);
            case TOMCAT_SESSION_END, MOCK_SESSION_END -> call.kept = WebScope.ofSession(call.self);
            case JUPITER_PREPARE -> Tests.beginOnPlatform(call.self);
            case JUNIT_STARTED -> Tests.beginOnPlatform(call.first);
            case BEFORE_CLASS, BEFORE_METHOD -> Tests.beginInManager(call);
            case AFTER_METHOD -> call.kept = WebScope.currentAttributes(call.self.getClass().getClassLoader());
            default -> {}
        }
    }

    private static void returned(Call call, Object result) {
        switch (call.site) {
            case GET -> Creations.obtained(call, result);
            case CREATE -> Creations.exposed(call, result);
            case INSTANTIATE -> Creations.instantiated(call, Mirror.call(result, "getWrappedInstance"));
            case PRODUCE -> Creations.produced(call, result);
            case REGISTER -> Creations.registered(call);
            case INITIALIZE -> Lifecycle.initialized(call);
            case LOAD_TEST_CONTEXT -> Context.used(result);
            default -> {}
        }
    }

    private static void ended(Call call, boolean succeeded) {
        switch (call.site) {
            case REFRESH -> Context.refreshed(call.self, succeeded);
            case CLOSE -> Context.closed(call.self);
            case DESTROY_SINGLETONS -> Context.of(call.self).destroySingletons();
            case INIT_METHODS -> Lifecycle.initMethodsRan(call);
            case ANNOTATED_HOOK, ANNOTATED_HOOK_BEFORE_6_1 -> Lifecycle.hookRan(call);
            case DISPOSE -> Lifecycle.disposed(call);
            case REQUEST_END -> WebScope.endRequest(call.self, true);
            case TOMCAT_SESSION_END, MOCK_SESSION_END -> WebScope.endSession((WebScope) call.kept);
            case JUNIT_SKIPPED, JUNIT_FINISHED -> Tests.end(call.first);
            case AFTER_CLASS -> Tests.end(call.self);
            case AFTER_METHOD -> {
                // Spring drops the mock request of a test method without completing it.
                if (call.kept != WebScope.currentAttributes(call.self.getClass().getClassLoader())) {
                    WebScope.endRequest(call.kept, false);
                }
                Tests.end(call.first);
            }
            default -> {}
        }
    }
}
