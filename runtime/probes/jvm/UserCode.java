package beanscope.probe;

import java.io.File;
import java.net.URL;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the user's classes and XML from those of libraries. */
final class UserCode {
    private static final Set<String> NOT_MODULES = Set.of("node_modules", "target", "build");
    private static final int MODULE_DEPTH = 5;
    private static final List<File> SOURCE_ROOTS = new ArrayList<>();
    private static final Map<String, List<File>> PACKAGE_FOLDERS = new ConcurrentHashMap<>();
    private static final ClassValue<Boolean> OWNED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            CodeSource source = type.getProtectionDomain().getCodeSource();
            if (source == null || source.getLocation() == null || source.getLocation().getProtocol().equals("jrt")) return false;
            return isOwnOutput(source.getLocation()) || hasSource(fileOf(type.getName()));
        }
    };

    static {
        String root = System.getenv("BEANSCOPE_ROOT");
        if (root != null) {
            SOURCE_ROOTS.add(new File(root));
            findSourceRoots(new File(root), MODULE_DEPTH);
        }
    }

    private UserCode() {}

    static boolean owns(Class<?> type) {
        return type != null && OWNED.get(type);
    }

    /** `path` is the resource's path on the class path, or its name. */
    static boolean owns(URL resource, String path) {
        return resource != null && isOwnOutput(resource) || hasSource(path);
    }

    /** A folder, or the application's part of a Boot jar or a war. */
    private static boolean isOwnOutput(URL location) {
        String text = location.toString();
        return text.contains("-INF/classes") || !text.contains(".jar");
    }

    /** A sibling module arrives as a jar like any library, but its source is in the folder of the run. */
    private static boolean hasSource(String path) {
        int slash = path.lastIndexOf('/') + 1;
        String name = path.substring(slash);
        for (File folder : PACKAGE_FOLDERS.computeIfAbsent(path.substring(0, slash), UserCode::foldersOf)) {
            // A class need not be in the file of its name, so any source in its package will do.
            String[] found = folder.list((parent, each) -> name.endsWith(".java") ? isSource(each) : each.equals(name));
            if (found != null && found.length > 0) return true;
        }
        return false;
    }

    private static boolean isSource(String name) {
        return name.endsWith(".java") || name.endsWith(".kt");
    }

    private static List<File> foldersOf(String path) {
        return SOURCE_ROOTS.stream().map(root -> new File(root, path)).filter(File::isDirectory).toList();
    }

    private static void findSourceRoots(File module, int depth) {
        for (File folder : subfolders(module)) {
            if (folder.getName().equals("src")) {
                SOURCE_ROOTS.add(folder);
                for (File sourceSet : subfolders(folder)) SOURCE_ROOTS.addAll(List.of(subfolders(sourceSet)));
            } else if (depth > 0 && !NOT_MODULES.contains(folder.getName())) {
                findSourceRoots(folder, depth - 1);
            }
        }
    }

    private static File[] subfolders(File folder) {
        File[] found = folder.listFiles(each -> !each.getName().startsWith(".") && each.isDirectory());
        return found == null ? new File[0] : found;
    }

    /** The source path that a class's package and top-level class imply. */
    static String fileOf(String className) {
        int nested = className.indexOf('$', className.lastIndexOf('.') + 2);
        return (nested < 0 ? className : className.substring(0, nested)).replace('.', '/') + ".java";
    }

    /** The class that somebody wrote, for one that may be generated or have no name. */
    static Class<?> written(Class<?> type) {
        while (isNameless(type)) {
            Class<?> parent = type.getSuperclass();
            Class<?>[] interfaces = type.getInterfaces();
            if (parent != Object.class && parent != java.lang.reflect.Proxy.class || interfaces.length == 0) {
                type = parent;
                continue;
            }
            for (Class<?> each : interfaces) if (owns(each)) return each;
            return interfaces[0];
        }
        return type;
    }

    private static boolean isNameless(Class<?> type) {
        String name = type.getName();
        if (name.indexOf('$') < 0 || type.getSuperclass() == null) return false;
        return name.contains("$$") || name.contains("$MockitoMock$") || type.getSuperclass() == java.lang.reflect.Proxy.class
                || type.isAnonymousClass();
    }
}
