package beanscope.probe;

import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;

/** One request or HTTP session, from the first instance that is built in it. It never makes or touches a session. */
final class WebScope {
    private static final String HOLDER = "org.springframework.web.context.request.RequestContextHolder";
    private static final WeakIdentityMap<Boolean> LOADERS_WITHOUT_WEB = new WeakIdentityMap<>();
    /** By the servlet request or session. A filter and a servlet each have their own RequestAttributes for one request. */
    private static final WeakIdentityMap<WebScope> OPEN = new WeakIdentityMap<>();
    private static final WeakIdentityMap<WebScope> OPENED_BY_ATTRIBUTES = new WeakIdentityMap<>();
    /** Some stores make a new session object for each request, while a login changes the id of the same object. */
    private static final Map<Object, WebScope> SESSIONS_BY_ID = new ConcurrentHashMap<>();

    final int id = Trace.nextId();
    private final Deque<Instance> members = new ConcurrentLinkedDeque<>();
    private final AtomicBoolean ended = new AtomicBoolean();
    private Object sessionId;

    private WebScope(String scope, Context context, WebScope within) {
        Trace.write("scope", "id", id, "context", context.id(), "scope", scope, "within", within == null ? 0 : within.id);
    }

    static Object currentAttributes(ClassLoader loader) {
        if (loader == null || LOADERS_WITHOUT_WEB.get(loader) != null) return null;
        try {
            return Mirror.invoke(Class.forName(HOLDER, false, loader), null, "getRequestAttributes");
        } catch (ClassNotFoundException | LinkageError absent) {
            LOADERS_WITHOUT_WEB.putIfAbsent(loader, true);
            return null;
        }
    }

    /** The session of a session bean, and for any other the request under way. */
    static WebScope around(Instance instance, Context context, ClassLoader loader) {
        Object attributes = currentAttributes(loader == null ? Thread.currentThread().getContextClassLoader() : loader);
        String name = instance.bean.definition.scope();
        if (attributes == null || name.equals("application") || Boolean.FALSE.equals(Mirror.call(attributes, "isRequestActive"))) {
            return null;
        }
        WebScope scope = name.equals("session") ? session(attributes, context) : request(attributes, context);
        if (scope != null && (name.equals("session") || name.equals("request"))) scope.members.push(instance);
        return scope;
    }

    private static WebScope request(Object attributes, Context context) {
        Object request = requestOf(attributes);
        WebScope scope = OPEN.get(request);
        if (scope != null) return scope;
        WebScope session = OPEN.get(Mirror.field(attributes, "session"));
        if (session == null && Mirror.call(request, "getRequestedSessionId") instanceof String id) {
            session = SESSIONS_BY_ID.get(id);
        }
        scope = new WebScope("request", context, session);
        OPEN.putIfAbsent(request, scope);
        OPENED_BY_ATTRIBUTES.putIfAbsent(attributes, scope);
        return scope;
    }

    private static Object requestOf(Object attributes) {
        Object request = attributes;
        for (Object inner; (inner = Mirror.call(request, "getRequest")) != null && inner != request; ) request = inner;
        return request;
    }

    /** Spring holds the session's mutex while it builds a session bean. */
    private static WebScope session(Object attributes, Context context) {
        Object session = Mirror.field(attributes, "session");
        if (session == null) return null;
        WebScope scope = ofSession(session);
        if (scope == null) {
            scope = new WebScope("session", context, null);
            scope.sessionId = Mirror.call(session, "getId");
            if (scope.sessionId != null) SESSIONS_BY_ID.put(scope.sessionId, scope);
        }
        OPEN.putIfAbsent(session, scope);
        return scope;
    }

    /** Tomcat shows the application only a facade of its session. */
    static WebScope ofSession(Object session) {
        if (SESSIONS_BY_ID.isEmpty()) return null;
        Object facade = Mirror.field(session, "facade");
        WebScope scope = OPEN.get(facade == null ? session : facade);
        return scope == null && Mirror.call(session, "getId") instanceof String id ? SESSIONS_BY_ID.get(id) : scope;
    }

    static void endRequest(Object attributes, boolean destroys) {
        WebScope scope = OPENED_BY_ATTRIBUTES.remove(attributes);
        if (scope == null) return;
        OPEN.remove(requestOf(attributes));
        scope.end(destroys);
    }

    static void endSession(WebScope scope) {
        if (scope == null) return;
        if (scope.sessionId != null) SESSIONS_BY_ID.remove(scope.sessionId);
        scope.end(true);
    }

    private void end(boolean destroys) {
        if (ended.getAndSet(true)) return;
        if (destroys) members.forEach(Instance::destroy);
        Trace.write("scope-end", "id", id);
    }
}
