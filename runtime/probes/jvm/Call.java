package beanscope.probe;

import java.util.ArrayList;
import java.util.List;

/** A patched method that is running on this thread. Nothing keeps it once the method has ended. */
final class Call {
    final Site site;
    final Object self;
    final Object first;
    final Object second;
    /** The nearest patched method below it on the stack. */
    final Call outer;
    /** The instances that it has got from a factory so far. */
    final List<Instance> obtained = new ArrayList<>();
    /** The time that went into getting other beans. */
    long nestedNanos;
    /** The time that lifecycle hooks took, or -1 while none has run. */
    long hookNanos = -1;
    /** What was found on entry and is gone by the exit. */
    Object kept;
    private final long startedAt = System.nanoTime();

    Call(Site site, Object self, Object first, Object second, Call outer) {
        this.site = site;
        this.self = self;
        this.first = first;
        this.second = second;
        this.outer = outer;
    }

    long nanos() {
        return System.nanoTime() - startedAt;
    }

    boolean isWithin(Site wanted) {
        return outer != null && outer.site == wanted;
    }

    /** The nearest call that is making a bean, within the same startup. */
    Call maker() {
        for (Call call = outer; call != null && call.site != Site.REFRESH; call = call.outer) {
            if (call.site == Site.CREATE || call.site == Site.INSTANTIATE) return call;
        }
        return null;
    }
}
