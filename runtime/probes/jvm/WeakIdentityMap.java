package beanscope.probe;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps no key alive and calls none of its methods. A value must not refer to its key. */
final class WeakIdentityMap<V> {
    private final Map<Object, V> entries = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    V get(Object key) {
        return key == null ? null : entries.get(new Key(key, null));
    }

    /** Returns the value that was there already, or null. */
    V putIfAbsent(Object key, V value) {
        for (Reference<?> gone; (gone = collected.poll()) != null; ) entries.remove(gone);
        return entries.putIfAbsent(new Key(key, collected), value);
    }

    V remove(Object key) {
        return key == null ? null : entries.remove(new Key(key, null));
    }

    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object key, ReferenceQueue<Object> queue) {
            super(key, queue);
            hash = System.identityHashCode(key);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(Object other) {
            Object key = get();
            return this == other || key != null && other instanceof Key that && that.get() == key;
        }
    }
}
