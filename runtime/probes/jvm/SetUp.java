package beanscope.probe;

import java.io.IOException;
import java.io.StringReader;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;

/** What sets a context apart: for a test's, the parts of the key that Spring caches it under. Names only, never a value. */
final class SetUp {
    private static final int MOST_SOURCES = 5;
    private static final Set<String> SHAPING_ANNOTATIONS = Set.of("Import", "DirtiesContext", "WebAppConfiguration");

    private SetUp() {}

    /** The XML files and classes that a context was given. Scanning and imports have not run yet. */
    static List<String> sourcesOf(Object application, Object factory) {
        Set<String> sources = new LinkedHashSet<>();
        for (Object location : all(Mirror.field(application, "configLocations"))) sources.add(fileName(location));
        if (!sources.isEmpty()) return List.copyOf(sources);
        for (Object name : all(Mirror.call(factory, "getBeanDefinitionNames"))) {
            if (sources.size() == MOST_SOURCES) break;
            Object definition = Mirror.call(factory, "getBeanDefinition", (String) name);
            if (Mirror.call(Mirror.call(definition, "getResource"), "getFilename") instanceof String file
                    && file.endsWith(".xml")) {
                sources.add(file);
            } else if (Boolean.TRUE.equals(Mirror.call(definition, "hasBeanClass"))
                    && Mirror.call(definition, "getBeanClass") instanceof Class<?> type && UserCode.owns(type)) {
                sources.add(type.getSimpleName());
            }
        }
        return List.copyOf(sources);
    }

    /** `test` is a MergedContextConfiguration, or null outside Spring's test framework. */
    static List<String> of(Object application, List<String> sources, Object test) {
        Set<String> parts = new LinkedHashSet<>();
        for (Class<?> type = (Class<?>) Mirror.call(test, "getTestClass"); type != null; type = type.getEnclosingClass()) {
            for (Class<?> each = type; each != null; each = each.getSuperclass()) {
                addAnnotations(parts, each, new LinkedHashSet<>());
            }
        }
        if (test == null) for (String source : sources) parts.add("configuration " + source);
        for (Object type : all(Mirror.call(test, "getClasses"))) parts.add("configuration " + ((Class<?>) type).getSimpleName());
        for (Object location : all(Mirror.call(test, "getLocations"))) parts.add("configuration " + fileName(location));
        for (Object profile : all(Mirror.call(Mirror.call(application, "getEnvironment"), "getActiveProfiles"))) {
            parts.add("profile " + profile);
        }
        for (Object type : all(Mirror.call(test, "getContextInitializerClasses"))) {
            parts.add("initializer " + ((Class<?>) type).getSimpleName());
        }
        for (Object location : all(Mirror.call(test, "getPropertySourceLocations"))) {
            parts.add("property file " + fileName(location));
        }
        Set<String> unordered = new TreeSet<>();
        for (Object text : all(Mirror.call(test, "getPropertySourceProperties"))) addPropertyNames(unordered, (String) text);
        for (Object customizer : all(Mirror.call(test, "getContextCustomizers"))) addCustomizer(unordered, customizer);
        parts.addAll(unordered);
        return List.copyOf(parts);
    }

    /** Boot's slices and auto-configurations, also behind an annotation of the user's. */
    private static void addAnnotations(Set<String> parts, Class<?> annotated, Set<Class<?>> seen) {
        for (Annotation annotation : annotated.getDeclaredAnnotations()) {
            Class<?> type = annotation.annotationType();
            if (UserCode.owns(type)) {
                if (seen.add(type)) addAnnotations(parts, type, seen);
            } else if (type.getName().startsWith("org.springframework.boot.")
                    || type.getName().startsWith("org.springframework.") && SHAPING_ANNOTATIONS.contains(type.getSimpleName())) {
                parts.add("@" + type.getSimpleName() + argumentsOf(annotation));
            }
        }
    }

    /** Its classes and enum constants. Texts may be secrets. */
    private static String argumentsOf(Annotation annotation) {
        Set<String> names = new TreeSet<>();
        for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
            Object value = Mirror.invoke(annotation.annotationType(), annotation, attribute.getName());
            if (Objects.deepEquals(value, attribute.getDefaultValue())) continue;
            for (Object each : value instanceof Object[] several ? several : new Object[] {value}) {
                if (each instanceof Class<?> type) names.add(type.getSimpleName());
                if (each instanceof Enum<?> constant) names.add(constant.name());
            }
        }
        return names.isEmpty() ? "" : "(" + String.join(", ", names) + ")";
    }

    private static void addPropertyNames(Set<String> parts, String text) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IOException | IllegalArgumentException refusedBySpringToo) {
            return;
        }
        // Boot marks each slice with a property named after its bootstrapper.
        for (String name : properties.stringPropertyNames()) if (!name.endsWith("Bootstrapper")) parts.add("property " + name);
    }

    private static void addCustomizer(Set<String> parts, Object customizer) {
        switch (customizer.getClass().getSimpleName()) {
            case "BeanOverrideContextCustomizer" -> {
                for (Object handler : all(Mirror.field(customizer, "handlers"))) addOverride(parts, handler, "getBeanType");
            }
            case "MockitoContextCustomizer" -> {
                for (Object each : all(Mirror.field(customizer, "definitions"))) {
                    addOverride(parts, each, "getTypeToMock", "getTypeToSpy");
                }
            }
            case "DynamicPropertiesContextCustomizer" -> {
                for (Object each : all(Mirror.field(customizer, "methods"))) {
                    Method method = (Method) each;
                    parts.add("dynamic properties " + method.getDeclaringClass().getSimpleName() + "." + method.getName());
                }
            }
            default -> {
                if (UserCode.owns(customizer.getClass())) {
                    parts.add("customizer " + UserCode.written(customizer.getClass()).getSimpleName());
                }
            }
        }
    }

    private static void addOverride(Set<String> parts, Object override, String... typeGetters) {
        String kind = override.getClass().getSimpleName();
        String word = kind.contains("Spy") ? "spy " : kind.contains("Mock") ? "mock " : "replaced ";
        for (String getter : typeGetters) {
            if (Mirror.call(Mirror.call(override, getter), "toClass") instanceof Class<?> type) {
                parts.add(word + type.getSimpleName());
            }
        }
    }

    private static String fileName(Object location) {
        return location.toString().replaceFirst(".*[/\\\\:]", "");
    }

    private static Collection<?> all(Object values) {
        if (values instanceof Object[] array) return Arrays.asList(array);
        return values instanceof Collection<?> several ? several : List.of();
    }
}
