package beanscope.probe;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The probe is on the boot class path and cannot link to Spring, so it goes by names. A member that this version lacks gives
 * null, as does any member of null.
 */
final class Mirror {
    private static final ClassValue<Map<String, Optional<Method>>> METHODS = new ClassValue<>() {
        @Override
        protected Map<String, Optional<Method>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private Mirror() {}

    static Object call(Object target, String name, String... arguments) {
        return target == null ? null : invoke(target.getClass(), target, name, arguments);
    }

    static Object invoke(Class<?> type, Object target, String name, String... arguments) {
        Map<String, Optional<Method>> known = METHODS.get(type);
        Optional<Method> method = known.get(name);
        if (method == null) known.put(name, method = find(type, name, arguments.length));
        try {
            return method.isEmpty() ? null : method.get().invoke(target, (Object[]) arguments);
        } catch (ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }

    private static Optional<Method> find(Class<?> type, String name, int count) {
        Class<?>[] parameters = new Class<?>[count];
        Arrays.fill(parameters, String.class);
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            try {
                Method method = each.getDeclaredMethod(name, parameters);
                if (method.trySetAccessible()) return Optional.of(method);
            } catch (NoSuchMethodException inherited) {
                continue;
            }
        }
        return Optional.empty();
    }

    /** Only for Spring's and the server's own objects, never for a bean. */
    static Object field(Object target, String name) {
        for (Class<?> each = target == null ? null : target.getClass(); each != null; each = each.getSuperclass()) {
            try {
                Field field = each.getDeclaredField(name);
                return field.trySetAccessible() ? field.get(target) : null;
            } catch (ReflectiveOperationException inherited) {
                continue;
            }
        }
        return null;
    }

    static boolean isA(Class<?> type, String name) {
        if (type == null) return false;
        if (type.getName().equals(name) || isA(type.getSuperclass(), name)) return true;
        for (Class<?> each : type.getInterfaces()) if (isA(each, name)) return true;
        return false;
    }
}
