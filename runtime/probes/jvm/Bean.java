package beanscope.probe;

import java.lang.reflect.Method;
import java.net.URL;
import java.util.List;

/** A registration, as plain data that keeps neither a class nor a factory alive. */
final class Bean {
    private static final String SCOPED_TARGET = "scopedTarget.";

    /** What a bean definition says. `key` is the factory's own name for the bean. */
    record Definition(String key, String name, String scope, boolean byFactory, String file, boolean isUsers) {
        static Definition of(Object factory, String key, Object definition) {
            String name = key.startsWith(SCOPED_TARGET) ? key.substring(SCOPED_TARGET.length()) : key;
            // The name of an inner bean ends in a hash that differs from run to run.
            if (name.indexOf('#') > 0 && !Boolean.TRUE.equals(Mirror.call(factory, "containsBeanDefinition", key))) {
                name = name.substring(0, name.indexOf('#'));
            }
            String scope = Mirror.call(definition, "getScope") instanceof String text && !text.isEmpty() ? text : "singleton";
            boolean byFactory = Mirror.call(definition, "getFactoryMethodName") != null;
            Object resource = Mirror.call(definition, "getResource");
            if (Mirror.call(resource, "getFilename") instanceof String file && file.endsWith(".xml")) {
                String path = Mirror.isA(resource.getClass(), "org.springframework.core.io.ClassPathResource")
                        ? (String) Mirror.call(resource, "getPath") : file;
                boolean isApplications = Integer.valueOf(0).equals(Mirror.call(definition, "getRole"));
                return new Definition(key, name, scope, byFactory, path, isApplications && UserCode.owns(urlOf(resource), path));
            }
            Class<?> owner = Mirror.call(definition, "getResolvedFactoryMethod") instanceof Method method
                    ? UserCode.written(method.getDeclaringClass()) : null;
            String file = owner == null ? null : UserCode.fileOf(owner.getName());
            return new Definition(key, name, scope, byFactory, file, UserCode.owns(owner));
        }

        private static URL urlOf(Object resource) {
            try {
                return (URL) Mirror.call(resource, "getURL");
            } catch (IllegalStateException hasNone) {
                return null;
            }
        }
    }

    final Definition definition;
    final boolean isExternal;
    /** The proxy machinery and a library's FactoryBean stand for another bean, and are never counted themselves. */
    final boolean isStandIn;
    private final Context context;
    private final String className;
    private final String file;
    private int id;

    /** `type` is null for a bean that is not built yet and whose definition does not tell. */
    Bean(Context context, Definition definition, Class<?> type) {
        boolean isUsersClass = UserCode.owns(type);
        this.context = context;
        this.definition = definition;
        className = type == null ? null : type.getSimpleName();
        file = isUsersClass ? UserCode.fileOf(type.getName()) : null;
        isExternal = !isUsersClass && !definition.isUsers();
        isStandIn = !isUsersClass && (Mirror.isA(type, "org.springframework.beans.factory.FactoryBean")
                || Mirror.isA(type, "org.springframework.aop.TargetSource"));
    }

    boolean isUsers() {
        return !isExternal && !isStandIn;
    }

    /** Writes the bean's event when it is first needed. */
    synchronized int id() {
        if (id != 0) return id;
        id = Trace.nextId();
        Trace.write("bean", "id", id, "framework", "spring", "name", definition.name(), "className", className,
                "madeBy", definition.byFactory() ? "factory" : "class", "role", "bean",
                "declaredScope", definition.scope(), "effectiveScope", definition.scope(),
                "container", context.name(), "importers", List.of(),
                "file", file, "containerFile", definition.isUsers() ? definition.file() : null, "external", isExternal);
        return id;
    }
}
