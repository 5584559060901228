package beanscope.probe;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** Patches every method in the given jars, and has the JVM verify each class. Prints how many it verified. */
public class WeaveEverything extends ClassLoader {
    private final Map<String, byte[]> classes = new HashMap<>();

    WeaveEverything() {
        super(WeaveEverything.class.getClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] bytes = classes.get(name);
        if (bytes == null) throw new ClassNotFoundException(name);
        return defineClass(name, bytes, 0, bytes.length);
    }

    public static void main(String[] jars) throws IOException, ClassNotFoundException {
        WeaveEverything loader = new WeaveEverything();
        for (String path : jars) {
            try (JarFile jar = new JarFile(path)) {
                for (JarEntry entry : Collections.list(jar.entries())) {
                    if (!entry.getName().matches("org/.*/[^-]*\\.class")) continue;
                    byte[] woven = Weaver.weave(jar.getInputStream(entry).readAllBytes(), signature -> Site.GET);
                    loader.classes.put(entry.getName().replace(".class", "").replace('/', '.'), woven);
                }
            }
        }
        int verified = 0;
        for (String name : loader.classes.keySet()) {
            try {
                // Asking for its methods links a class, and runs none of its code.
                loader.loadClass(name).getDeclaredMethods();
                verified++;
            } catch (NoClassDefFoundError optionalDependency) {
                continue;
            }
        }
        System.out.println(verified);
    }
}
